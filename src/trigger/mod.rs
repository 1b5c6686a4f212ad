//! Whether a description fires on the right prompts.

pub mod collisions;
pub mod judge;
mod metrics;
mod report;
mod scorer;
mod suggest;
pub mod suite;
mod trial;

pub use metrics::Metrics;
pub use report::{Collision, Comparison, Report, SkillReport};
pub use scorer::{Lexicon, Roster, UNNAMED};
pub use trial::{Outcome, Subject, Trial};
