//! Rules written as data.

use super::Context;

pub(super) fn check(_cx: &Context) {}
