//! Rules over code that need more than a `match`.

use super::Context;

pub(super) fn check(_cx: &Context) {}
