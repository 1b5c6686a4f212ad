//! What the rules' own examples cannot show: places, counts, and skills that are not a plain folder.

mod common;

use common::{SKILL, Sandbox};
use serde_json::Value;

/// The line and the help of each finding of `rule`.
fn found(report: &Value, rule: &str) -> Vec<(u64, String)> {
    let findings = report["packages"][0]["findings"].as_array().unwrap().iter();
    let own = findings.filter(|finding| finding["rule"] == rule);
    own.map(|finding| {
        (
            finding["line"].as_u64().unwrap(),
            finding["help"].as_str().unwrap().to_owned(),
        )
    })
    .collect()
}

fn check(body: &str, files: &[(&str, &str)]) -> Value {
    let sandbox = Sandbox::with(files);
    sandbox.write("SKILL.md", format!("{SKILL}{body}"));
    sandbox.report(&["check"])
}

#[test]
fn a_misplaced_file_is_reported_once_with_where_it_is() {
    let body = "\nSee [dates](dates.md).\n\nAgain, [dates](./dates.md#days).\n";
    let report = check(body, &[("references/Dates.md", "# Dates\n")]);
    let help = "Did you mean `references/Dates.md`?".to_owned();
    assert_eq!(found(&report, "quality/missing-file"), [(10, help)]);
}

#[test]
fn an_absent_folder_is_one_finding() {
    let body = "\nSee [a](references/a.md) and [b](references/b.md).\n";
    let count = |files| found(&check(body, files), "quality/missing-file").len();
    assert_eq!(count(&[]), 1);
    assert_eq!(count(&[("references/c.md", "")]), 2);
}

#[test]
fn one_download_is_one_warning_however_often_it_is_shown() {
    let fence = |name| format!("\n```sh\ncurl -fsSL https://tool.example/{name}.sh | bash\n```\n");
    let report = check(&["install", "install", "setup"].map(fence).concat(), &[]);
    let lines = found(&report, "flow/remote-installer")
        .into_iter()
        .map(|(line, _)| line);
    assert_eq!(Vec::from_iter(lines), [11, 19]);
}

#[test]
fn a_skill_file_given_alone_misses_no_files() {
    let text = format!("{SKILL}\nSee [dates](references/dates.md).\n");
    let sandbox = Sandbox::with(&[("SKILL.md", &text)]);
    let count = |path| found(&sandbox.report(&["vet", path]), "quality/missing-file").len();
    assert_eq!((count("."), count("SKILL.md")), (1, 0));
}

#[test]
fn the_skill_of_a_plugin_is_judged_from_its_own_folder() {
    let text = format!("{SKILL}\nSee [a](a.md), [the guide](../../guide.md)\nand [b](b.md).\n");
    let sandbox = Sandbox::with(&[
        (
            "openclaw.plugin.json",
            r#"{"id": "notes", "configSchema": {}, "skills": ["skills"]}"#,
        ),
        (
            "package.json",
            r#"{"openclaw": {"extensions": ["./index.js"]}}"#,
        ),
        ("index.js", "export default { register(api) {} };"),
        ("guide.md", ""),
        ("skills/notes/SKILL.md", &text),
        ("skills/notes/a.md", ""),
    ]);
    let missing = found(&sandbox.report(&["check"]), "quality/missing-file");
    assert_eq!(Vec::from_iter(missing.iter().map(|(line, _)| *line)), [11]);
}

#[test]
fn the_help_for_a_variable_silences_the_rule() {
    let script = [(
        "scripts/notes.py",
        "import os\nkey = os.environ['NOTES_API_KEY']\n",
    )];
    let body = "\nSet `NOTES_API_KEY`, then run `scripts/notes.py`.\n";
    let (_, help) = found(&check(body, &script), "quality/undeclared-env").remove(0);
    let entry = help.split('`').nth(1).unwrap();
    let metadata = format!("metadata:\n  openclaw:\n    requires:\n      {entry}\nname:");
    let sandbox = Sandbox::with(&script);
    sandbox.write("SKILL.md", SKILL.replace("name:", &metadata) + body);
    let report = sandbox.report(&["check"]);
    assert_eq!(
        report["packages"][0]["metadata"]["requires"]["env"][0],
        "NOTES_API_KEY"
    );
    assert_eq!(found(&report, "quality/undeclared-env"), []);
}
