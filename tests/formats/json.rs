//! `json` and `jsonl`, against the published schema.

use serde_json::Value;

use crate::common::{SKILL, Sandbox, cases};
use crate::repository;

/// The schema allows added fields. Here they are refused, so that each gets described.
fn close(schema: &mut Value) {
    if let Some(members) = schema.as_object_mut() {
        members.values_mut().for_each(close);
        if members.contains_key("properties") {
            members.insert("additionalProperties".into(), false.into());
        }
    }
}

#[test]
fn reports_of_every_kind_of_package_fit_the_schema() {
    let mut schema =
        serde_json::from_str(include_str!("../../schemas/report.schema.json")).unwrap();
    close(&mut schema);
    let validator = jsonschema::validator_for(&schema).unwrap();
    let sandbox = repository();
    for file in ["cases/threats.jsonl", "conformance/plugins.jsonl"] {
        for case in cases(file).iter().step_by(8) {
            sandbox.write_case(case);
        }
    }
    sandbox.write("plan.json", r#"{"protocolVersion": 1, "targets": []}"#);
    sandbox.write("home/openclaw.json", "{");
    sandbox.write("loose/logo.png", b"\x89PNG\r\n\x1a\n\0");
    sandbox.write(
        "skills/notes/trigger-tests.yaml",
        "should_fire: [Minutes, please]\nshould_not_fire: [Hello]",
    );

    let vetted = sandbox.report(&["vet", "."]);
    for kind in ["skill", "plugin", "plan", "config", "unknown"] {
        let mut packages = vetted["packages"].as_array().unwrap().iter();
        assert!(packages.any(|package| package["kind"] == kind), "{kind}");
    }
    for report in [vetted, sandbox.report(&["check", "--publish"])] {
        let errors = validator.iter_errors(&report);
        let errors: Vec<_> = errors
            .map(|error| format!("{}: {error}", error.instance_path()))
            .collect();
        assert!(errors.is_empty(), "{errors:#?}");
    }
}

#[test]
fn each_line_of_jsonl_is_a_package_of_json() {
    let sandbox = repository();
    let lines = sandbox.run(&["vet", "skills", "--format=jsonl"]).stdout;
    let packages: Value = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
        .collect();
    assert_eq!(packages, sandbox.report(&["vet", "skills"])["packages"]);
}

#[test]
fn a_run_without_findings_or_packages_is_still_a_document() {
    let sandbox = Sandbox::with(&[("notes/SKILL.md", SKILL), ("README.md", "Skills.")]);
    let none = sandbox.report(&["check", "--containing", "README.md"]);
    assert_eq!(none["packages"], Value::Array(Vec::new()));
    let sarif = sandbox.run(&["check", "--format=sarif"]).json();
    assert_eq!(sarif["runs"][0]["results"], Value::Array(Vec::new()));
}
