//! `check --fix` and `--diff`.

mod common;

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use common::{SKILL, Sandbox};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The host cannot see this file, and once it can, it does not know the system.
const BROKEN: &str = "---\n# Kept.\nname: notes\ndescription: Summarise meeting notes. Use when the user asks for minutes.\nmetadata:\n  openclaw:\n    os: [macos]  # Kept too.\n---\n\n# Notes\n";

fn files(sandbox: &Sandbox) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(sandbox.root().join("notes"))
        .unwrap()
        .map(Result::unwrap);
    entries
        .map(|entry| {
            (
                entry.file_name().into_string().unwrap(),
                fs::read(entry.path()).unwrap(),
            )
        })
        .collect()
}

fn only(name: &str, text: &str) -> BTreeMap<String, Vec<u8>> {
    [(name.to_owned(), text.into())].into()
}

#[test]
fn one_run_takes_the_fixes_that_others_uncover() {
    let stored = BROKEN.replace('\n', "\r\n");
    let sandbox = Sandbox::with(&[("notes/skill.md", &stored)]);
    assert_eq!(sandbox.run(&["check", "--fix"]).code, 0);
    assert_eq!(
        files(&sandbox),
        only("SKILL.md", &stored.replace("macos", "darwin"))
    );
}

#[test]
fn the_diff_writes_nothing_and_git_can_apply_it() {
    let stored = BROKEN.replace('\n', "\r\n");
    let sandbox = Sandbox::with(&[("notes/skill.md", &stored)]);
    assert_eq!(
        sandbox
            .run(&["check", "--fix", "--diff", "--output", "fix.patch"])
            .code,
        1
    );
    assert_eq!(files(&sandbox), only("skill.md", &stored));
    let mut git = Command::new("git");
    git.current_dir(sandbox.root())
        .args(["-c", "core.autocrlf=false", "apply", "fix.patch"]);
    assert!(git.output().unwrap().status.success());
    assert_eq!(
        files(&sandbox),
        only("SKILL.md", &stored.replace("macos", "darwin"))
    );
    assert_eq!(sandbox.run(&["check", "--diff"]).code, 0);
}

#[test]
fn the_diff_shows_no_secret_and_no_terminal_control() {
    let text = BROKEN.replace(
        "---\n\n",
        "---\nAPI_KEY=Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0 \u{1b}[2J\n",
    );
    let diff = Sandbox::with(&[("notes/SKILL.md", &text)])
        .run(&["check", "--diff"])
        .stdout;
    assert!(
        diff.contains("API_KEY=") && diff.contains("+    os: [darwin]"),
        "{diff}"
    );
    assert!(
        !diff.contains("Zk9Xw4") && !diff.contains('\u{1b}'),
        "{diff}"
    );
}

#[test]
fn an_unsafe_fix_waits_to_be_asked() {
    let text = format!("{SKILL}<!-- skill-vet: ignore secrets/hardcoded -- gone -->\n");
    let sandbox = Sandbox::with(&[("notes/SKILL.md", &text)]);
    sandbox.run(&["check", "--fix"]);
    assert_eq!(sandbox.read("notes/SKILL.md"), text);
    sandbox.run(&["check", "--fix", "--unsafe-fixes"]);
    assert_eq!(sandbox.read("notes/SKILL.md"), SKILL);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn the_mode_stays_and_a_read_only_file_is_left() {
        for (mode, expected) in [
            (0o750, BROKEN.replace("macos", "darwin")),
            (0o444, BROKEN.into()),
        ] {
            let sandbox = Sandbox::new();
            let path = sandbox.write("notes/SKILL.md", BROKEN);
            fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
            sandbox.run(&["check", "--fix"]);
            assert_eq!(files(&sandbox), only("SKILL.md", &expected));
            assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, mode);
        }
    }

    #[test]
    fn nothing_is_written_through_a_link() {
        let sandbox = Sandbox::with(&[("notes/real.md", BROKEN)]);
        let link = sandbox.root().join("notes/SKILL.md");
        symlink("real.md", &link).unwrap();
        let run = sandbox.run(&["check", "--fix"]);
        assert!(
            run.stderr.contains("SKILL.md is reached through a link"),
            "{}",
            run.stderr
        );
        assert!(link.is_symlink());
        assert_eq!(sandbox.read("notes/real.md"), BROKEN);
    }

    #[test]
    fn a_write_that_fails_half_way_changes_nothing() {
        let text = format!("{BROKEN}{}", "More notes.\n".repeat(1_000));
        let sandbox = Sandbox::with(&[("notes/skill.md", &text)]);
        let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" check --no-config --fix";
        let mut shell = Command::new("sh");
        shell
            .current_dir(sandbox.root())
            .args(["-c", script, env!("CARGO_BIN_EXE_skill-vet")]);
        let output = shell.output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot fix skill.md"));
        assert_eq!(files(&sandbox), only("skill.md", &text));
    }
}

fn skill_text() -> impl Strategy<Value = String> {
    let pick = |choices: &'static [&'static str]| prop::sample::select(choices);
    let description = pick(&[
        "description: Take notes. Use when: the user asks",
        "description: \"Notes\" for the café",
        "description: Sum up issue #4 and others",
        "description: [beta] Take notes",
        "descripton: Take notes",
        "description: >\n  Take notes:\n  all of them",
    ]);
    let metadata = pick(&[
        "",
        "metadata: {\"@\": {\"os\": [\"macos\", \"windows\"]}}\n",
        "metadata:\n  @:\n    os: [macos]\n    install:\n      - kind: npm\n        package: notes\n",
        "metadata:\n  @:\n    requires:\n      bin: [jq]\n  openclaw:\n    emoji: x\n",
        "metadata:\n  requires:\n    bins: [jq]\n  os: [osx]\n",
        "requires:\n  env: [NOTES_KEY]\n",
    ]);
    let namespace = pick(&["openclaw", "clawdbot", "clawdis", "moltbot"]);
    let comment = pick(&["", "# skill-vet: ignore secrets/hardcoded -- gone\n"]);
    let (start, line_end) = (pick(&["", "\u{FEFF}", "\n"]), pick(&["\n", "\r\n"]));
    (start, comment, description, metadata, namespace, line_end).prop_map(
        |(start, comment, description, metadata, namespace, line_end)| {
            let metadata = metadata.replace('@', namespace);
            format!("{start}---\n# Kept.\n{comment}name: notes\n{description}\n{metadata}---\n\n# Notes\n").replace('\n', line_end)
        },
    )
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_second_run_changes_nothing(text in skill_text(), is_misnamed: bool, take_unsafe: bool) {
        let path = if is_misnamed { "notes/skill.md" } else { "notes/SKILL.md" };
        let sandbox = Sandbox::with(&[(path, &text)]);
        let args = &["check", "--fix", "--unsafe-fixes"][..2 + usize::from(take_unsafe)];
        let first = sandbox.run(args);
        prop_assert!(!first.stderr.contains("nothing was fixed"), "{}", first.stderr);
        let fixed = sandbox.read("notes/SKILL.md");
        prop_assert!(fixed.contains("# Kept."));
        let line_ends = if text.contains('\r') { fixed.matches('\n').count() } else { 0 };
        prop_assert_eq!(fixed.matches("\r\n").count(), line_ends);

        let second = sandbox.run(args);
        prop_assert_eq!(files(&sandbox), only("SKILL.md", &fixed));
        prop_assert_eq!(second.stdout, first.stdout);
    }
}
