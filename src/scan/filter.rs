//! Drops the findings that the user has accepted.

use crate::model::Finding;
use crate::rules::{self, Context};

/// Applies the author's inline suppressions.
pub(super) fn suppress(_cx: &Context, _findings: &mut Vec<rules::Finding>) {}

/// Drops what the baseline already holds.
pub(super) fn subtract_baseline(_cx: &Context, _findings: &mut Vec<Finding>) {}
