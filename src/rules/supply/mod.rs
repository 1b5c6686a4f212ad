//! Dependencies, look-alike names and publishers.

use super::Context;

pub(super) fn check(_cx: &Context) {}
