//! `diff OLD NEW`.

use serde_json::Value;

use crate::assert_broken;
use crate::common::{SKILL, Sandbox};
use crate::packing::{PROGRAM, SKILL_FILE, escaping_archive, locked, zip};

fn rules(findings: &Value) -> Vec<&str> {
    let findings = findings.as_array().unwrap().iter();
    findings
        .filter(|finding| finding["category"] == "security")
        .map(|finding| finding["rule"].as_str().unwrap())
        .collect()
}

#[test]
fn only_a_new_blocking_finding_fails() {
    let sandbox = Sandbox::with(&[("old/SKILL.md", SKILL)]);
    sandbox.write("old/tool", PROGRAM);
    sandbox.write(
        "new.zip",
        zip(&[SKILL_FILE, ("tools.tar", &escaping_archive())]),
    );
    let findings = &sandbox.report(&["diff", "old", "new.zip"])["packages"][0]["findings"];
    assert_eq!(rules(&findings["new"]), ["archive/escaping-entry"]);
    assert_eq!(rules(&findings["gone"]), ["files/unreviewable"]);
    for format in ["text", "json", "jsonl", "sarif", "markdown"] {
        let run = sandbox.run(&["diff", "old", "new.zip", "--format", format]);
        assert_eq!(run.code, 1);
        assert!(run.stdout.contains("escaping-entry"), "{format}");
    }
    assert_eq!(sandbox.run(&["diff", "new.zip", "old"]).code, 0);
    assert_eq!(
        sandbox
            .run(&["diff", "new.zip", "old", "--fail-on", "warn"])
            .code,
        1
    );
    let run = sandbox.run(&["diff", "new.zip", "new.zip"]);
    assert_eq!((run.code, run.stdout.contains("identical")), (0, true));
}

#[test]
fn unread_code_and_a_missing_side_never_pass() {
    let sandbox = Sandbox::with(&[("a/SKILL.md", SKILL)]);
    sandbox.write("a/b.zip", locked(zip(&[SKILL_FILE])));
    assert_eq!(sandbox.run(&["diff", "a", "a"]).code, 1);
    assert_broken(&sandbox.run(&["diff", "a", "missing"]), "missing");
}

#[test]
fn packages_are_paired_by_path_and_then_by_name() {
    let sandbox = Sandbox::new();
    for (folder, name) in [
        ("old/a", "a"),
        ("old/b", "b"),
        ("old/c", "c"),
        ("new/a", "z"),
        ("new/moved", "b"),
        ("new/x", "x"),
    ] {
        sandbox.write(
            &format!("{folder}/SKILL.md"),
            SKILL.replace("name: notes", &format!("name: {name}")),
        );
    }
    let report = sandbox.report(&["diff", "old", "new/"]);
    let pair = |package: &Value| {
        ["old", "new"]
            .map(|side| package[side]["path"].as_str().unwrap_or("-"))
            .join(" ")
    };
    let pairs: Vec<_> = report["packages"]
        .as_array()
        .unwrap()
        .iter()
        .map(pair)
        .collect();
    assert_eq!(
        pairs,
        ["old/a new/a", "old/b new/moved", "- new/x", "old/c -"]
    );
}
