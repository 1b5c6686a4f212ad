//! What one package's rules may know of the others in the same run.

use super::skill::Namesakes;
use super::trigger::Collisions;
use crate::host::skill::Identity;

/// A skill that loads.
#[derive(Clone, Debug)]
pub struct Sibling {
    /// Its path in the report.
    pub label: String,

    pub identity: Identity,
}

#[derive(Default)]
pub struct Batch {
    /// Sorted by label. Empty when the run has one package.
    pub skills: Vec<Sibling>,
    pub namesakes: Namesakes,
    pub collisions: Collisions,
}

impl Batch {
    pub fn new(mut skills: Vec<Sibling>) -> Self {
        skills.sort_by(|a, b| a.label.cmp(&b.label));
        Self {
            namesakes: Namesakes::new(&skills),
            collisions: Collisions::new(&skills),
            skills,
        }
    }

    /// Where the package of that label is in `skills`.
    pub fn index_of(&self, label: &str) -> Option<usize> {
        self.skills
            .binary_search_by(|skill| skill.label.as_str().cmp(label))
            .ok()
    }
}
