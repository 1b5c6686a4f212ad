//! What a package tells the agent or the user to do, openly or not.

use super::Context;

pub(super) fn check(_cx: &Context) {}
