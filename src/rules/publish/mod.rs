//! What the registry would refuse in a skill.

use super::Context;

pub(super) fn check(_cx: &Context) {}
