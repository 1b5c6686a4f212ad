//! The host's skill loader.

use super::Outcome;
use crate::package::{Package, Root};

pub struct Skill {}

/// How the agent knows a skill that loads.
#[derive(Clone, Debug)]
pub struct Identity {
    pub name: String,
    pub description: String,
    /// False under `disable-model-invocation`: the agent never picks it by its description.
    pub model_invocable: bool,
}

impl Skill {
    /// The skill in `folder` of the package; `""` is the package's root.
    pub fn load(_package: &Package, _folder: &str) -> Self {
        Self {}
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::default()
    }
}

/// Reads only the frontmatter, for the quick first pass over a batch.
pub fn identity(_root: &Root) -> Option<Identity> {
    None
}
