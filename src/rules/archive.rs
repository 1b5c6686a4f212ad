//! Archive entries that escape or shadow each other.

use super::Context;

pub(super) fn check(_cx: &Context) {}
