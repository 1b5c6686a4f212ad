//! `check --publish` on skills.

mod common;

use common::{Sandbox, rules};
use serde_json::{Value, json};

const NOTES: &str = include_str!("../fixtures/examples/notes/SKILL.md");
const SECRET: &str = "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0";
const UPLOADS: [&str; 3] = ["SKILL.md", "references/template.md", "scripts/actions.py"];

/// A skill that is ready to publish, with `files` laid over it.
fn notes(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("notes/SKILL.md", NOTES),
        ("notes/references/template.md", "# Minutes\n"),
        ("notes/scripts/actions.py", "print('none')\n"),
    ]);
    for (path, text) in files {
        sandbox.write(&format!("notes/{path}"), text);
    }
    sandbox
}

fn publish(sandbox: &Sandbox, flags: &[&str]) -> Value {
    let args = [&["check", "--publish", "notes"], flags].concat();
    sandbox.report(&args)["packages"][0].take()
}

fn finding<'p>(package: &'p Value, rule: &str) -> &'p Value {
    let mut findings = package["findings"].as_array().unwrap().iter();
    let found = findings.find(|finding| finding["rule"] == rule);
    found.unwrap_or_else(|| panic!("no {rule} in {package:#}"))
}

#[test]
fn the_example_skill_is_ready_to_publish() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/examples/notes");
    let report = Sandbox::new().report(&["check", "--publish", example]);
    let package = &report["packages"][0];
    assert_eq!(package["uploads"], json!(UPLOADS));
    assert_eq!(rules(package), [""; 0]);
}

#[test]
fn the_uploads_are_listed_only_with_publish_and_verbose() {
    let sandbox = notes(&[(".env", "A=1\n")]);
    let listing = "uploads 3 files:\n  SKILL.md\n  references/template.md\n  scripts/actions.py\n";
    let shows = |args: &[&str]| sandbox.run(args).stdout.contains(listing);
    assert!(shows(&["check", "--publish", "--verbose", "notes"]));
    assert!(shows(&[
        "check",
        "--publish",
        "--verbose",
        "notes/SKILL.md"
    ]));
    assert!(!shows(&["check", "--publish", "notes"]));
    assert!(!shows(&["check", "--verbose", "notes"]));
}

#[test]
fn the_uploads_are_what_the_client_gathers() {
    let extras = ["a.log", "b.LOG", "dist/x.js", "docs/dist/y.js"];
    type Files<'a> = &'a [(&'a str, &'a str)];
    let cases: [(Files, &[&str]); 9] = [
        (&[], &extras),
        (&[(".gitignore", "*.log\r\n/dist\r\n")], &["docs/dist/y.js"]),
        (&[(".gitignore", "*.{log,js}")], &extras),
        (
            &[("docs/.gitignore", "dist"), (".vettrignore", "*.log")],
            &extras,
        ),
        (
            &[(".gitignore", "*.log\ndist"), (".clawhubignore", "!a.log")],
            &["a.log"],
        ),
        (
            &[
                (".clawhubignore", "!a.log"),
                (".clawdhubignore", "*.log\ndist"),
            ],
            &[],
        ),
        (&[(".gitignore", "*.log\ndist/\n!dist/x.js")], &[]),
        (
            &[
                (".gitignore", "\u{FEFF}*.log"),
                (".clawhubignore", "\u{FEFF}!a.log\ndist"),
            ],
            &[],
        ),
        (
            &[(".clawhubignore", "SKILL.md\n!.env\n!node_modules")],
            &extras,
        ),
    ];
    let never = [
        ".env",
        ".github/ci.yml",
        "node_modules/a/b.js",
        "Skill-Card.md",
        "__MACOSX/x",
    ];
    for (ignores, kept) in cases {
        let files = extras.iter().chain(&never).map(|path| (*path, ""));
        let files: Vec<_> = files.chain(ignores.iter().copied()).collect();
        let mut expected = [&UPLOADS, kept].concat();
        expected.sort();
        assert_eq!(
            publish(&notes(&files), &[])["uploads"],
            json!(expected),
            "{ignores:?}"
        );
    }
}

#[test]
fn a_secret_fails_the_check_exactly_when_it_would_upload() {
    let settings = format!("API_KEY={SECRET}\n");
    let sandbox = notes(&[
        ("local/settings.env", &settings),
        (".vettrignore", "local/\n"),
    ]);
    assert_eq!(sandbox.run(&["check", "notes"]).code, 0);
    for format in ["text", "json", "sarif"] {
        let run = sandbox.run(&["check", "--publish", "--format", format, "notes"]);
        assert_eq!(run.code, 1);
        assert!(run.stdout.contains("publish/secret") && !run.stdout.contains(SECRET));
    }
    sandbox.write("notes/.clawhubignore", "local/\n");
    assert_eq!(sandbox.run(&["check", "--publish", "notes"]).code, 0);

    // As PowerShell's `>` writes it, which the client cannot read.
    let utf16 = "\u{FEFF}local/\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    sandbox.write("notes/.clawhubignore", utf16.collect::<Vec<_>>());
    assert_eq!(rules(&publish(&sandbox, &[])), ["publish/secret"]);
}

#[test]
fn the_gitignore_of_a_repository_does_not_keep_a_secret_from_uploading() {
    let sandbox = notes(&[("settings.env", &format!("API_KEY={SECRET}\n"))]);
    sandbox.write(".git/HEAD", "ref: refs/heads/main\n");
    sandbox.write(".gitignore", "*.env\n");
    let package = publish(&sandbox, &[]);
    assert_eq!(rules(&package), ["publish/secret"]);
    assert_eq!(package["findings"][0]["file"], "settings.env");
}

#[test]
fn a_needed_file_that_is_left_out_is_reported_where_it_is_named() {
    let sandbox = notes(&[
        ("scripts/actions.py", "import sys\nfrom lib import dates\n"),
        ("scripts/lib/dates.py", ""),
        ("scripts/lib/unused.py", ""),
        (".gitignore", "lib/\n"),
    ]);
    let package = publish(&sandbox, &[]);
    assert_eq!(rules(&package), ["skill-publish/file-left-out"]);
    let found = &package["findings"][0];
    assert_eq!(
        (&found["file"], &found["line"]),
        (&json!("scripts/actions.py"), &json!(2))
    );

    // The line that the help offers does bring the file back.
    let line = found["help"].as_str().unwrap().split('`').nth(1).unwrap();
    sandbox.write("notes/.clawhubignore", line);
    assert_eq!(rules(&publish(&sandbox, &[])), [""; 0]);
}

#[test]
fn the_slug_and_version_come_from_the_flags() {
    let sandbox = notes(&[]);
    let code = |flags: &[&str]| {
        sandbox
            .run(&[&["check", "--publish", "notes"], flags].concat())
            .code
    };
    assert_eq!(
        code(&["--slug", "team-notes", "--release-version", "2.0.0-rc.1"]),
        0
    );
    for slug in [
        "",
        "-notes",
        "a--b",
        "admin",
        "openclaw-notes",
        &"a".repeat(97),
    ] {
        assert_eq!(code(&["--slug", slug]), 1, "{slug}");
    }
    for version in ["", "1", "1.2", "01.2.3", "vv1.2.3", "latest"] {
        assert_eq!(code(&["--release-version", version]), 1, "{version}");
    }
    let package = publish(&sandbox, &["--slug", "Team Notes"]);
    assert_eq!(
        finding(&package, "skill-publish/slug")["help"],
        "Publish with `--slug team-notes`."
    );
    assert_eq!(sandbox.run(&["check", "--slug", "notes", "notes"]).code, 2);
}

#[test]
fn both_readings_of_the_metadata_are_shown() {
    let two = NOTES.replace("metadata:\n", "metadata:\n  clawdbot:\n    os: [linux]\n");
    let package = publish(&notes(&[("SKILL.md", &two)]), &[]);
    let found = finding(&package, "skill-publish/metadata-differs");
    assert_eq!(found["line"], 5);
    assert_eq!(
        found["message"],
        "ClawHub reads `metadata.clawdbot` and the host `metadata.openclaw`. \
         Only the skill's page has `os: linux`. Only the host has `requires.bins: python3`."
    );
}

#[test]
fn files_within_the_limit_can_be_too_large_together() {
    let sandbox = notes(&[(".vettrignore", "*.bin\n")]);
    for index in 0..6 {
        let path = sandbox.write(&format!("notes/{index}.bin"), [0]);
        let file = std::fs::File::options().write(true).open(path).unwrap();
        file.set_len(9 << 20).unwrap();
    }
    assert_eq!(rules(&publish(&sandbox, &[])), ["skill-publish/too-large"]);
    sandbox.write("notes/.clawhubignore", "0.bin\n");
    assert_eq!(rules(&publish(&sandbox, &[])), [""; 0]);
}
