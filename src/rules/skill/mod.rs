//! What the host refuses or drops in a skill.

use super::Context;

pub(super) fn check(_cx: &Context) {}

/// The skills of a batch that share a name.
#[derive(Default)]
pub struct Namesakes {}

impl Namesakes {
    pub fn new(_skills: &[super::Sibling]) -> Self {
        Self {}
    }
}
