//! What the host refuses or drops in a plugin.

use super::Context;

pub(super) fn check(_cx: &Context) {}
