//! The files that users keep must go on working in every later release.

mod common;

use std::path::Path;

use common::{Run, Sandbox, package, rules};
use serde_json::Value;

fn in_v1(args: &[&str]) -> Run {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/stored/v1");
    Run::of(Sandbox::new().command().current_dir(folder).args(args))
}

/// `package/file rule severity` of each finding, but for rules that a later release may add.
fn findings(report: &Value) -> Vec<String> {
    let known = [
        "custom/",
        "policy/",
        "secrets/hardcoded",
        "supply/missing-author",
        "supply/blocked-author",
    ];
    let mut found = Vec::new();
    for package in report["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        for finding in package["findings"].as_array().unwrap() {
            let [file, rule, severity] =
                ["file", "rule", "severity"].map(|key| finding[key].as_str().unwrap());
            if known.iter().any(|start| rule.starts_with(start)) {
                found.push(format!("{name}/{file} {rule} {severity}"));
            }
        }
    }
    found
}

#[test]
fn settings_suppressions_and_ignore_files() {
    assert_eq!(
        findings(&in_v1(&["check", "--no-baseline", "--format=json"]).json()),
        [
            "legacy/restart.sh custom/no-telnet info",
            "legacy/restart.sh policy/host-not-allowed warning",
            "notes/SKILL.md custom/no-ticket warning",
            "notes/SKILL.md custom/no-ticket warning",
            "notes/keys.py secrets/hardcoded error",
            "notes/sync.sh policy/host-not-allowed warning",
            "notes/sync.sh policy/host-not-allowed warning",
        ]
    );
}

#[test]
fn baseline() {
    let run = in_v1(&["check", "--format=json"]);
    let report = run.json();
    assert_eq!(
        findings(&report),
        ["notes/SKILL.md custom/no-ticket warning"]
    );
    assert_eq!(run.stderr, "The baseline hides 6 findings.\n");
    assert_eq!(run.code, 0);
}

#[test]
fn custom_rules() {
    assert_eq!(
        in_v1(&["rules", "--test"]).stdout,
        "Tested 2 rules: every example passed.\n"
    );
}

#[test]
fn trigger_tests() {
    let report = in_v1(&["trigger", "skills/notes", "--format=json"]).json();
    let prompts = report["skills"][0]["prompts"].as_array().unwrap();
    let expected: Vec<_> = prompts.iter().map(|prompt| &prompt["expected"]).collect();
    assert_eq!(expected, [true, true, false]);
    assert_eq!(prompts[2]["text"], "When is high water in Lisbon?");
}

#[test]
fn skill_vettr_settings() {
    let report = in_v1(&[
        "vet",
        "skills",
        "--config=skill-vettr.json",
        "--format=json",
    ])
    .json();
    for (path, rule) in [
        ("skills/legacy", "policy/risk-score"),
        ("skills/legacy", "supply/missing-author"),
        ("skills/notes", "policy/host-not-allowed"),
        ("skills/notes", "policy/too-many-calls"),
        ("skills/vendored", "supply/blocked-author"),
    ] {
        assert!(
            rules(package(&report, path)).contains(&rule),
            "{path}: {rule}"
        );
    }
    assert_eq!(
        package(&report, "skills/notes")["notAnalyzed"][0]["file"],
        "draft.md"
    );
}
