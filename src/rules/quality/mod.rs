//! What is likely to work badly.

use super::Context;

pub(super) fn check(_cx: &Context) {}
