//! The command line, one file a command.

mod check;
mod completions;
mod diff;
mod explain;
mod install_policy;
mod installed;
mod man;
mod options;
mod output;
mod rules;
mod targets;
mod trigger;
mod vet;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result};
use crate::text::escape;

/// Linter and security scanner for OpenClaw skills, plugins and secrets plans.
#[derive(Parser)]
#[command(name = "skill-vet", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report everything that is wrong with your own packages
    Check(check::Args),
    /// Judge someone else's package before you install it: allow, warn or block
    Vet(vet::Args),
    /// The same as `vet URL`
    VetUrl(vet::UrlArgs),
    /// The same as `vet clawhub:SLUG`
    VetClawhub(vet::ClawhubArgs),
    /// Test whether a description fires on the right prompts
    Trigger(trigger::Args),
    /// Show what an update can do that the old version could not
    Diff(diff::Args),
    /// Act as the host's install gate: one request on stdin, one decision on stdout
    InstallPolicy(install_policy::Args),
    /// List the rules, or run their examples
    Rules(rules::Args),
    /// Describe one rule, with examples
    Explain(explain::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
    /// Print the man page
    Man(man::Args),
}

/// The exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Passed = 0,
    Failed = 1,
    /// Some or all of the job could not be done.
    Broken = 2,
}

impl Command {
    fn run(self) -> Result<Status> {
        match self {
            Self::Check(args) => args.run(),
            Self::Vet(args) => args.run(),
            Self::VetUrl(args) => args.run(),
            Self::VetClawhub(args) => args.run(),
            Self::Trigger(args) => args.run(),
            Self::Diff(args) => args.run(),
            Self::InstallPolicy(args) => args.run(),
            Self::Rules(args) => args.run(),
            Self::Explain(args) => args.run(),
            Self::Completions(args) => args.run(),
            Self::Man(args) => args.run(),
        }
    }
}

pub fn main() -> ExitCode {
    // The default hook would print the message, which can quote a scanned secret.
    std::panic::set_hook(Box::new(|panic| {
        let place = panic
            .location()
            .map(ToString::to_string)
            .unwrap_or_default();
        complain(&Error::at("internal error", place));
    }));
    let status = Cli::parse().command.run().unwrap_or_else(|error| {
        complain(&error);
        Status::Broken
    });
    ExitCode::from(status as u8)
}

/// Tells the user on stderr, where a failure to write leaves nobody to tell.
fn complain(error: &Error) {
    let text = error.to_string();
    let lines: Vec<_> = text.lines().map(escape).collect();
    let _ = writeln!(std::io::stderr(), "skill-vet: {}", lines.join("\n  "));
}
