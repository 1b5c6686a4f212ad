//! Skills end to end: the host's verdicts, where each finding points, and the fixes.

#[path = "../common/mod.rs"]
mod common;
mod findings;
mod fixes;
mod loading;

use common::Sandbox;
use serde_json::Value;

/// A skill file whose frontmatter has a sound description and then `lines`.
fn with_lines(lines: &str) -> String {
    format!("---\ndescription: Take notes.\n{lines}\n---\n# Notes\n")
}

/// One skill folder for each text, named so that a report keeps their order.
fn folders(texts: &[impl AsRef<[u8]>]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (index, text) in texts.iter().enumerate() {
        sandbox.write(&file(index), text);
    }
    sandbox
}

fn file(index: usize) -> String {
    format!("case-{index:04}/SKILL.md")
}

/// The report on each package in the sandbox, by the `skill` rules alone.
fn check(sandbox: &Sandbox, flags: &[&str]) -> Vec<Value> {
    let args = [
        "check",
        "--select",
        "skill",
        "--ignore",
        "skill/duplicate-name",
    ];
    let report = sandbox.report(&[&args, flags].concat());
    report["packages"].as_array().unwrap().clone()
}
