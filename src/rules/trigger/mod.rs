//! Descriptions that collide, or fail their own trigger tests.

use super::Context;

pub(super) fn check(_cx: &Context) {}

/// The skills of a batch whose descriptions compete for the same prompts.
#[derive(Default)]
pub struct Collisions {}

impl Collisions {
    pub fn new(_skills: &[super::Sibling]) -> Self {
        Self {}
    }
}
