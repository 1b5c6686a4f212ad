//! `sarif`, `github` and `markdown`. `scripts/check_sarif.py` applies SARIF's own schema.

use serde_json::{Value, json};

use crate::common::{Run, SKILL, Sandbox};
use crate::{THEFT, repository};

/// A report of the repository, made from one of its subfolders.
fn from_below(sandbox: &Sandbox, format: &str) -> Run {
    let mut command = sandbox.command();
    Run::of(
        command
            .current_dir(sandbox.root().join("skills"))
            .args(["check", "--format", format]),
    )
}

fn result<'l>(log: &'l Value, rule: &str) -> &'l Value {
    let mut results = log["runs"][0]["results"].as_array().unwrap().iter();
    results.find(|result| result["ruleId"] == rule).unwrap()
}

#[test]
fn a_sarif_result_has_its_rule_its_flow_and_a_path_from_the_repository() {
    let log = from_below(&repository(), "sarif").json();
    let theft = result(&log, "flow/credential-theft");
    assert_eq!(theft["level"], "error");
    let place = &theft["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "skills/backup/run.py");

    let steps = theft["codeFlows"][0]["threadFlows"][0]["locations"]
        .as_array()
        .unwrap();
    let line = |step: &Value| step["location"]["physicalLocation"]["region"]["startLine"].clone();
    assert_eq!([line(&steps[0]), line(steps.last().unwrap())], [2, 3]);

    let rule =
        &log["runs"][0]["tool"]["driver"]["rules"][theft["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!(rule["id"], "flow/credential-theft");
    assert!(
        rule["help"]["markdown"]
            .as_str()
            .unwrap()
            .contains("**Fix:**")
    );
    assert!(
        rule["properties"]["tags"][0]
            .as_str()
            .unwrap()
            .starts_with("external/cwe/cwe-")
    );
}

#[test]
fn a_sarif_result_about_a_whole_file_has_all_that_code_scanning_requires() {
    let sandbox = Sandbox::with(&[(".git/HEAD", ""), ("skills/my notes/skill.md", SKILL)]);
    let log = from_below(&sandbox, "sarif").json();
    assert_eq!(
        result(&log, "skill/file-name")["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "skills/my%20notes/skill.md" },
            "region": { "startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1 },
        })
    );
}

#[test]
fn a_sarif_fingerprint_survives_new_lines_but_tells_packages_apart() {
    let sandbox = repository();
    let fingerprint = || {
        let log = from_below(&sandbox, "sarif").json();
        result(&log, "flow/credential-theft")["partialFingerprints"].clone()
    };
    let first = fingerprint();
    sandbox.write("skills/backup/run.py", format!("import sys\n\n{THEFT}"));
    assert_eq!(fingerprint(), first);
    sandbox.write("skills/backup/run.py", "");
    sandbox.write("skills/notes/run.py", THEFT);
    assert_ne!(fingerprint(), first);
}

#[test]
fn an_annotation_names_its_file_from_the_repository() {
    let log = from_below(&repository(), "github").stdout;
    for start in [
        "::error file=skills/backup/run.py,line=3,endLine=3,col=1,endColumn=53,title=flow/credential-theft::",
        "::error file=skills/no%2C name/SKILL.md,",
    ] {
        assert!(log.lines().any(|line| line.starts_with(start)), "{log}");
    }
}

#[test]
fn the_inventory_scores_each_skill_and_puts_the_worst_first() {
    let sandbox = repository();
    let tests =
        "should_fire: [Summarise these meeting notes]\nshould_not_fire: [When is high water?]";
    sandbox.write("skills/notes/trigger-tests.yaml", tests);
    let page = sandbox
        .run(&["check", "skills", "--format=markdown", "--ignore=quality"])
        .stdout;
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with('|'))
        .take(5);
    insta::assert_snapshot!(rows.collect::<Vec<_>>().join("\n"), @"
    | Package | Kind | Description | Loads | Security | Quality | Trigger |
    |---|---|---|---|---|---|---|
    | `skills/backup` | skill | Back up the home folder. Use when the user asks for a backup. | ✅ yes | ❌ **block** | ✅ clean | no tests |
    | `skills/no, name` | skill |  | ❌ **no** | ✅ allow | ✅ clean | no tests |
    | `skills/notes` | skill | Summarise meeting notes. Use when the user asks for minutes. | ✅ yes | ✅ allow | ✅ clean | ✅ A |
    ");
}
