//! What the host ends up with.

use serde_json::{Value, json};

use crate::common::{SKILL, Sandbox, cases, package, rules};
use crate::{check, folders, with_lines};

fn is_refusal(finding: &Value) -> bool {
    finding["category"] == "host" && finding["severity"] == "error"
}

#[test]
fn every_conformance_case_gets_the_verdict_of_the_host() {
    let (sandbox, cases) = (Sandbox::new(), cases("conformance/skills.jsonl"));
    let ids: Vec<_> = cases.iter().map(|case| sandbox.write_case(case)).collect();
    let report = sandbox.report(&[&["check", "--kind", "skill"], &ids[..]].concat());
    for (case, id) in cases.iter().zip(ids) {
        let skill = package(&report, id);
        assert_eq!(skill["loads"], case["accepted"], "{id}");
        for key in ["name", "description", "metadata"] {
            assert_eq!(skill[key], case[key], "{id}: {key}");
        }
        let findings = skill["findings"].as_array().unwrap();
        let refusals = findings.iter().filter(|finding| is_refusal(finding));
        assert_eq!(
            refusals.count(),
            usize::from(case["accepted"] == false),
            "{id}"
        );
    }
}

#[test]
fn every_stored_form_is_read_alike_and_those_that_the_host_chokes_on_are_named() {
    let text = "---\ndescription: Résumé notes.\nrequires:\n  bins: [jq]\n---\n";
    let wide =
        |bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(bytes).collect();
    let forms: [(Vec<u8>, _); 6] = [
        (text.into(), None),
        (format!("\u{FEFF}{text}").replace('\n', "\r\n").into(), None),
        (text.replace('\n', "\r").into(), None),
        (
            wide(u16::to_le_bytes, &format!("\u{FEFF}{text}")),
            Some(("error", "UTF-16")),
        ),
        (wide(u16::to_be_bytes, text), Some(("error", "UTF-16"))),
        (
            text.chars().map(|c| c as u8).collect(),
            Some(("warning", "windows-125")),
        ),
    ];
    let sandbox = folders(&forms.each_ref().map(|(bytes, _)| bytes));
    for (skill, (_, named)) in check(&sandbox, &[]).iter().zip(forms) {
        let findings = skill["findings"].as_array().unwrap();
        let of = |rule: &str| findings.iter().find(|finding| finding["rule"] == rule);
        assert_eq!(of("skill/misplaced-key").unwrap()["line"], 3);
        assert_eq!(skill["loads"], !matches!(named, Some(("error", _))));
        assert_eq!(of("skill/encoding").is_some(), named.is_some());
        if let Some((finding, (severity, name))) = of("skill/encoding").zip(named) {
            assert_eq!(finding["severity"], severity);
            assert!(
                finding["message"].as_str().unwrap().contains(name),
                "{finding}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_hard_linked_skill_file_is_refused() {
    let sandbox = folders(&[SKILL]);
    let root = sandbox.root();
    std::fs::hard_link(root.join(crate::file(0)), root.join("copy")).unwrap();
    let skill = &check(&sandbox, &[])[0];
    assert_eq!(
        (&skill["loads"], rules(skill)),
        (&json!(false), vec!["skill/file-unreadable"])
    );
}

#[test]
fn deep_nesting_and_multiplying_aliases_are_refused_like_any_yaml_error() {
    let level = |n: usize| format!("\nk{n}: &k{n} [{}]", format!("*k{}, ", n - 1).repeat(9));
    let texts = [
        with_lines(&format!("a: {}{}", "[".repeat(50_000), "]".repeat(50_000))),
        with_lines(&format!("a:\n{}x", "- ".repeat(50_000))),
        with_lines(&format!(
            "k0: &k0 x{}",
            (1..30).map(level).collect::<String>()
        )),
    ];
    for skill in check(&folders(&texts), &[]) {
        assert_eq!(rules(&skill), ["skill/invalid-yaml"]);
    }
}

#[test]
fn the_agent_skills_rules_run_only_when_selected() {
    let sandbox = folders(&[with_lines("name: My Notes\nversion: 1")]);
    let found = |flags: &[&str]| {
        let report = sandbox.report(&[&["check"], flags].concat());
        let mut ids = rules(&report["packages"][0]);
        ids.retain(|id| id.starts_with("agent-skills/"));
        ids.join(" ")
    };
    assert_eq!(found(&[]), "");
    assert_eq!(
        found(&["--extend-select", "agent-skills"]),
        "agent-skills/name agent-skills/unknown-key"
    );
}
