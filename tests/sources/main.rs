//! Everything that can be vetted before it is installed. Servers are the tests' own, on loopback.

#[path = "../common/mod.rs"]
mod common;

mod archives;
mod clawhub;
mod diff;
mod downloads;
mod gate;
mod git;
mod installed;
mod npm;
mod packing;
mod server;
mod vet;

use common::Run;

/// A job that could not be done: exit code 2, the cause on stderr, and no verdict.
#[track_caller]
fn assert_broken(run: &Run, cause: &str) {
    assert_eq!(run.code, 2, "{}{}", run.stdout, run.stderr);
    assert!(run.stderr.contains(cause), "no `{cause}` in {}", run.stderr);
    assert_eq!(run.stdout, "");
}

#[track_caller]
fn only_package(run: &Run) -> serde_json::Value {
    let report = run.json();
    assert_eq!(report["summary"]["packages"], 1, "{report:#}");
    report["packages"][0].clone()
}
