//! Secrets plans and the credentials in `openclaw.json`.

pub mod config;
mod document;
mod fault;
mod path;
mod plan;
mod providers;
mod refs;
mod resolve;
pub mod targets;

pub use config::Config;
pub use document::{Document, FileFault, MAX_PLAN_BYTES, members};
pub use fault::{Expected, Fault, Part, Problem};
#[cfg(fuzzing)]
pub use path::parse as parse_path;
pub use path::{PROTOTYPE_KEYS, PathError, dotted};
pub use plan::{Plan, PlanFault, Retarget};
pub use refs::{env_shorthand, is_env_id};
pub use resolve::Unresolved;
