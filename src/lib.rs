//! Linter and security scanner for OpenClaw skills, plugins and secrets plans.
//!
//! ```
//! use skill_vet::{Options, Verdict};
//!
//! let packages = skill_vet::scan("fixtures/examples/notes", &Options::vet())?;
//! assert_eq!(packages[0].verdict, Verdict::Allow);
//! # Ok::<(), skill_vet::Error>(())
//! ```

mod api;
mod atomic;
mod catalog;
mod change;
mod cli;
mod error;
mod facts;
mod fix;
#[cfg(fuzzing)]
pub mod fuzzing;
mod host;
mod limits;
mod model;
mod package;
mod parse;
mod report;
mod rules;
mod scan;
mod settings;
mod source;
mod span;
mod text;
mod trigger;

pub use api::{Options, scan};
pub use error::Error;
pub use model::{
    Capabilities, Capability, Category, Confidence, Finding, Kind, NotAnalyzed, PackageReport,
    Place, Related, Severity, Verdict,
};

/// Runs the `skill-vet` command line on the process's own arguments.
pub fn run_cli() -> std::process::ExitCode {
    cli::main()
}
