//! Linter and security scanner for OpenClaw skills, plugins and secrets plans.
#![allow(dead_code, unused_imports)]

mod atomic;
mod catalog;
mod change;
mod cli;
mod error;
mod facts;
mod fix;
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

/// Runs the `skill-vet` command line on the process's own arguments.
pub fn run_cli() -> std::process::ExitCode {
    cli::main()
}
