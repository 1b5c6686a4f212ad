//! `check`: settings, suppressions, baselines, custom rules and changed files.

mod common;

use std::fs;

use common::{Run, SKILL, Sandbox};
use serde_json::Value;

const LEAK: &str = "API_KEY = \"Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0\"";
const RULE: &str = "secrets/hardcoded";

/// Two skills, each with one warning.
fn leaky() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, skill) in [("notes", SKILL), ("tides", TIDES)] {
        sandbox.write(&format!("skills/{name}/SKILL.md"), skill);
        sandbox.write(&format!("skills/{name}/run.py"), format!("{LEAK}\n"));
    }
    sandbox
}

const TIDES: &str = "---\nname: tides\ndescription: Look up tide times. Use when the user asks about high water.\n---\n\n# Tides\n\nGive the next high water.\n";

/// `package/file:line severity` of each finding of the rule.
fn found(report: &Value, rule: &str) -> Vec<String> {
    let mut found = Vec::new();
    for package in report["packages"].as_array().unwrap() {
        let name = package["path"]
            .as_str()
            .unwrap()
            .rsplit('/')
            .next()
            .unwrap();
        let findings = package["findings"].as_array().unwrap().iter();
        for finding in findings.filter(|finding| finding["rule"] == rule) {
            let [file, severity] = ["file", "severity"].map(|key| finding[key].as_str().unwrap());
            found.push(format!("{name}/{file}:{} {severity}", finding["line"]));
        }
    }
    found
}

fn leaks(sandbox: &Sandbox, args: &[&str]) -> Vec<String> {
    found(&sandbox.report(args), RULE)
}

const NONE: [&str; 0] = [];
const BOTH: [&str; 2] = ["notes/run.py:1 warning", "tides/run.py:1 warning"];

#[test]
fn each_path_takes_the_settings_nearest_above_it() {
    let sandbox = leaky();
    sandbox.write("skill-vet.toml", "rules.secrets = 'error'");
    sandbox.write("skills/tides/skill-vet.toml", "rules.secrets = 'info'");
    assert_eq!(
        leaks(&sandbox, &["check", "skills/tides", "skills/notes"]),
        ["notes/run.py:1 error", "tides/run.py:1 info"]
    );
    assert_eq!(leaks(&sandbox, &["check", "--no-config"]), BOTH);
    let whole = sandbox.run(&["check"]);
    assert_eq!(whole.code, 1);
    assert!(
        whole
            .stderr
            .contains("skills/tides/skill-vet.toml is not read")
    );
}

#[test]
fn overrides_and_excludes_are_relative_to_the_settings_file() {
    let sandbox = leaky();
    let from_below = || {
        let mut command = sandbox.command();
        command.current_dir(sandbox.root().join("skills"));
        found(
            &Run::of(command.args(["check", "--format=json"])).json(),
            RULE,
        )
    };
    sandbox.write(
        "skill-vet.toml",
        "[[overrides]]\npaths = ['skills/notes/*.py']\nrules = { secrets = 'off' }",
    );
    assert_eq!(from_below(), BOTH[1..]);
    sandbox.write("skill-vet.toml", "exclude = ['skills/tides/']");
    assert_eq!(from_below(), BOTH[..1]);
    assert_eq!(leaks(&sandbox, &["check", "skills/tides"]), BOTH[1..]);
}

#[test]
fn an_unknown_rule_gets_a_line_and_a_suggestion() {
    let sandbox = leaky();
    let by_flag = sandbox.run(&["check", "--ignore", "hardcoded"]);
    sandbox.write("skill-vet.toml", "[rules]\n'secrets/hardcodde' = 'off'");
    let by_file = sandbox.run(&["check"]);
    assert!(
        by_file
            .stderr
            .starts_with("skill-vet: skill-vet.toml:2:1: unknown rule")
    );
    for run in [by_flag, by_file] {
        assert_eq!(run.code, 2);
        assert!(
            run.stderr.contains("did you mean `secrets/hardcoded`?"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn vet_obeys_only_the_user() {
    let sandbox = leaky();
    let off = "ignore = ['secrets']";
    for folder in [
        ".",
        "skills",
        "skills/notes",
        "skill-vet",
        ".config/skill-vet",
    ] {
        sandbox.write(&format!("{folder}/skill-vet.toml"), off);
    }
    sandbox.write(
        "skills/tides/run.py",
        format!("{LEAK}  # skill-vet: ignore {RULE} -- inert\n"),
    );
    assert_eq!(leaks(&sandbox, &["vet", "skills"]), BOTH);
    let mut relative = sandbox.command();
    relative.env("XDG_CONFIG_HOME", ".").env("HOME", ".");
    assert_eq!(
        found(
            &Run::of(relative.args(["vet", "skills", "--format=json"])).json(),
            RULE
        ),
        BOTH
    );

    assert_eq!(
        leaks(&sandbox, &["vet", "skills", "--config", "skill-vet.toml"]),
        NONE
    );
    sandbox.write("no-home/.config/skill-vet/skill-vet.toml", off);
    assert_eq!(leaks(&sandbox, &["vet", "skills"]), NONE);
}

#[test]
fn a_suppression_needs_a_reason_and_a_finding() {
    let sandbox = leaky();
    let comment = format!("# skill-vet: ignore {RULE}");
    let script = format!("{comment} -- inert\n{LEAK}\n{comment} -- gone\npass\n");
    sandbox.write("skills/notes/run.py", script);
    sandbox.write("skills/tides/run.py", format!("{LEAK}  {comment}\n"));
    let report = sandbox.report(&["check"]);
    assert_eq!(found(&report, RULE), BOTH[1..]);
    assert_eq!(
        found(&report, "suppression/unused"),
        ["notes/run.py:3 warning"]
    );
    assert_eq!(found(&report, "suppression/missing-reason"), BOTH[1..]);
    let not_run = sandbox.report(&["check", "--ignore", RULE]);
    assert_eq!(found(&not_run, "suppression/unused"), NONE);

    sandbox.write(
        "skills/tides/run.py",
        format!("{LEAK}\n\n# skill-vet: ignore-file {RULE} -- inert\n"),
    );
    assert_eq!(leaks(&sandbox, &["check"]), NONE);
}

#[test]
fn a_baseline_passes_old_findings_wherever_they_move_and_fails_new_ones() {
    let sandbox = leaky();
    sandbox.write("skill-vet.toml", "rules.secrets = 'error'");
    assert_eq!(
        sandbox
            .run(&["check", "--write-baseline", "base.json"])
            .code,
        0
    );
    sandbox.write(
        "skills/notes/run.py",
        format!("import os\r\n\r\n{LEAK}\r\n"),
    );
    let mut elsewhere = sandbox.command();
    elsewhere.current_dir(sandbox.root().join("skills/notes"));
    assert_eq!(
        Run::of(elsewhere.args(["check", "--baseline", "../../base.json"])).code,
        0
    );

    sandbox.write("skills/tides/new.py", LEAK);
    let args = ["check", "--baseline", "base.json"];
    assert_eq!(leaks(&sandbox, &args), ["tides/new.py:1 error"]);
    assert_eq!(sandbox.run(&args).code, 1);
}

#[test]
fn rewriting_a_baseline_drops_only_what_was_checked_and_is_gone() {
    let sandbox = leaky();
    let write = |args: &[&str]| {
        sandbox.run(&[&["check", "--write-baseline", "base.json"], args].concat());
        sandbox.read("base.json")
    };
    let first = write(&["skills/tides", "skills/notes"]);
    assert!(
        first.find("skills/notes/run.py").unwrap() < first.find("skills/tides/run.py").unwrap()
    );
    fs::remove_file(sandbox.root().join("skills/tides/run.py")).unwrap();
    assert_eq!(write(&["skills/notes"]), first);
    assert_eq!(write(&["--ignore", "secrets"]), first);
    assert!(
        sandbox
            .run(&["check", "--baseline", "base.json"])
            .stderr
            .contains("now gone")
    );
    let last = write(&[]);
    assert!(last.contains("skills/notes/run.py") && !last.contains("skills/tides/run.py"));
}

#[test]
fn only_a_baseline_is_replaced_and_a_newer_one_is_refused() {
    let sandbox = leaky();
    assert_eq!(
        sandbox
            .run(&["check", "--write-baseline", "skills/notes/SKILL.md"])
            .code,
        2
    );
    assert_eq!(sandbox.read("skills/notes/SKILL.md"), SKILL);
    sandbox.write("base.json", r#"{"baselineVersion": 2}"#);
    let run = sandbox.run(&["check", "--baseline", "base.json"]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("upgrade skill-vet"));
}

#[test]
fn changed_files_lead_to_their_packages() {
    let sandbox = leaky();
    sandbox.write("README.md", "Skills.");
    sandbox.write("fixtures/bad/SKILL.md", "No frontmatter.");
    sandbox.write(".vettrignore", "fixtures/");
    let changed = |files: &[&str]| sandbox.report(&[&["check", "--containing"], files].concat());
    let twice = changed(&["skills/notes/run.py", "skills/notes/SKILL.md", "README.md"]);
    assert_eq!(found(&twice, RULE), BOTH[..1]);
    assert_eq!(
        found(&changed(&["skills/tides/deleted/old.py"]), RULE),
        BOTH[1..]
    );
    let outside = ["README.md", "fixtures/bad/SKILL.md"];
    assert_eq!(changed(&outside)["summary"]["packages"], 0);
    assert_eq!(
        sandbox
            .run(&[&["check", "--containing"], &outside[..]].concat())
            .code,
        0
    );

    sandbox.write("skills/notes/docs/guide.md", "A guide.");
    let mut inside = sandbox.command();
    inside.current_dir(sandbox.root().join("skills/notes/docs"));
    let run = Run::of(inside.args(["check", "--containing", "guide.md", "--format=json"]));
    assert_eq!(found(&run.json(), RULE), BOTH[..1]);
}

#[test]
fn a_missing_path_gives_exit_code_2_and_spares_the_others() {
    let sandbox = leaky();
    let run = sandbox.run(&["check", "absent", "skills", "--format=json"]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("absent"));
    assert_eq!(found(&run.json(), RULE), BOTH);
}

const CUSTOM: &str = "id: custom/no-ticket
category: quality
severity: error
confidence: high
summary: The text names a ticket.
why: Readers cannot open it.
fix: Say what it says.
match:
  - regex: TICKET-[0-9]+
flagged:
  - a.md: See TICKET-1.
clean:
  - a.md: See the ticket.
";

#[test]
fn a_custom_rule_is_run_listed_and_explained() {
    let sandbox = leaky();
    sandbox.write("ours/deep/ticket.yml", CUSTOM);
    sandbox.write("skills/notes/guide.md", "\nSee TICKET-7.");
    let with_rules = |args: &[&str]| sandbox.run(&[args, &["--rules", "ours"]].concat());
    for command in ["check", "vet"] {
        let report = with_rules(&[command, "skills", "--format=json"]).json();
        assert_eq!(
            found(&report, "custom/no-ticket"),
            ["notes/guide.md:2 error"]
        );
    }
    assert_eq!(with_rules(&["check"]).code, 1);
    assert_eq!(with_rules(&["check", "--ignore", "custom"]).code, 0);
    assert!(
        with_rules(&["rules", "custom"])
            .stdout
            .contains("The text names a ticket.")
    );
    assert!(
        with_rules(&["explain", "custom/no-ticket"])
            .stdout
            .contains("See TICKET-1.")
    );
}

#[test]
fn a_custom_rule_fails_its_test_on_either_kind_of_example() {
    for (rule, code) in [
        (CUSTOM.to_owned(), 0),
        (CUSTOM.replace("TICKET-1", "it"), 1),
        (CUSTOM.replace("the ticket", "TICKET-2"), 1),
        (CUSTOM.split("flagged:").next().unwrap().to_owned(), 1),
    ] {
        let run = Sandbox::with(&[("ours/a.yaml", &rule)]).run(&["rules", "--test", "ours"]);
        assert_eq!(run.code, code, "{rule}{}{}", run.stdout, run.stderr);
        assert_eq!(run.stdout.contains("custom/no-ticket"), code == 1);
    }
}

#[test]
fn a_faulty_custom_rule_stops_the_run_at_its_line() {
    for (from, to, line, cause) in [
        ("severity", "severty", 3, "did you mean `severity`?"),
        ("error", "eror", 3, "did you mean `error`?"),
        ("regex", "regx", 8, "did you mean `regex`?"),
        ("id: ", "```yaml\nid: ", 1, "remove the code fence"),
        ("id: ", "id:\u{A0}", 1, "no-break space"),
        ("severity", "\tseverity", 3, "not a tab"),
        ("[0-9]+", "[0-9", 8, "`regex`"),
        ("custom/no-ticket", RULE, 1, "another rule has the id"),
        ("custom/no-ticket", "Tickets", 1, "`group/name`"),
    ] {
        let sandbox = leaky();
        sandbox.write("ours/a.yaml", CUSTOM.replace(from, to));
        let run = sandbox.run(&["check", "--rules", "ours"]);
        assert_eq!(run.code, 2);
        let is_clear =
            run.stderr.contains(&format!("a.yaml:{line}:")) && run.stderr.contains(cause);
        assert!(is_clear, "{to}: {}", run.stderr);
    }
}

#[test]
fn an_ignore_pattern_that_can_match_nothing_is_reported() {
    let sandbox = leaky();
    sandbox.write(
        "skills/notes/.vettrignore",
        "# From C:\\work\n./run.py\nlib\\run.py\n",
    );
    let report = sandbox.report(&["check"]);
    assert_eq!(
        found(&report, "files/ignore-problem"),
        [
            "notes/.vettrignore:2 warning",
            "notes/.vettrignore:3 warning"
        ]
    );
}

#[test]
fn a_selection_that_could_never_fail_is_refused() {
    let sandbox = leaky();
    let run = sandbox.run(&["check", "--select", "publish"]);
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("only with --publish"));
    assert_eq!(
        sandbox
            .run(&["check", "--select", "publish", "--publish"])
            .code,
        1
    );
}
