//! The `vet` command's own flags and exit codes.

use std::fs;

use crate::common::{Run, SKILL, Sandbox};
use crate::packing::{PROGRAM, escaping_archive};
use crate::{assert_broken, only_package};

fn three_skills() -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("allow/SKILL.md", SKILL),
        ("warn/SKILL.md", SKILL),
        ("block/SKILL.md", SKILL),
    ]);
    sandbox.write("warn/tool", PROGRAM);
    sandbox.write("block/tools.tar", escaping_archive());
    sandbox
}

#[test]
fn the_verdict_and_fail_on_give_the_exit_code() {
    let sandbox = three_skills();
    let codes = |flags: &[&str]| {
        ["allow", "warn", "block"].map(|name| {
            sandbox
                .run(&[&["vet", "--path", name], flags].concat())
                .code
        })
    };
    assert_eq!(codes(&[]), [0, 0, 1]);
    assert_eq!(codes(&["--fail-on", "warn"]), [0, 1, 1]);
    assert_eq!(codes(&["--fail-on", "never"]), [0, 0, 0]);
}

#[test]
fn a_target_that_is_missing_or_empty_stops_no_other() {
    let sandbox = three_skills();
    fs::create_dir(sandbox.root().join("allo")).unwrap();
    for name in ["missing", "allo"] {
        let run = sandbox.run(&["vet", name, "allow", "--format", "json"]);
        assert_eq!(
            (run.code, &only_package(&run)["path"]),
            (2, &"allow".into())
        );
        assert!(
            run.stderr.starts_with(&format!("skill-vet: {name}: ")),
            "{}",
            run.stderr
        );
    }
    assert_broken(&sandbox.run(&["vet-url", "--url", "allow"]), "not a URL");
}

#[test]
fn the_targets_ignore_file_counts_only_when_trusted() {
    let sandbox = three_skills();
    sandbox.write("block/.vettrignore", "tools.tar\n");
    assert_eq!(sandbox.run(&["vet", "block"]).code, 1);
    assert_eq!(sandbox.run(&["vet", "block", "--trust-ignore"]).code, 0);
}

#[cfg(unix)]
#[test]
fn restricted_roots_are_tested_on_resolved_paths() {
    let sandbox = Sandbox::with(&[
        ("open.json", "{\"allowCwd\": true}"),
        ("shut.json", "{\"allowCwd\": false}"),
    ]);
    for folder in [
        "tmp",
        "tmp-2",
        "work",
        "no-home/.openclaw",
        "no-home/Downloads",
    ] {
        sandbox.write(&format!("{folder}/notes/SKILL.md"), SKILL);
    }
    std::os::unix::fs::symlink("../work/notes", sandbox.root().join("tmp/link")).unwrap();
    let vet = |path: &str, flags: &[&str]| {
        let mut command = sandbox.command();
        Run::of(
            command
                .env("TMPDIR", sandbox.root().join("tmp"))
                .args(["vet", path])
                .args(flags),
        )
    };
    for path in [
        "tmp/notes",
        "no-home/.openclaw/notes",
        "no-home/Downloads/notes",
    ] {
        assert_eq!(vet(path, &["--restrict-roots"]).code, 0, "{path}");
    }
    let repository = format!("file://{}/work/notes.git", sandbox.root().display());
    for path in [
        "work/notes",
        "tmp-2/notes",
        "tmp/../work/notes",
        "tmp/link",
        "work/missing",
        &repository,
    ] {
        assert_broken(
            &vet(path, &["--restrict-roots"]),
            "outside the allowed roots",
        );
    }
    assert_broken(
        &vet("work/notes", &["--config", "shut.json"]),
        "outside the allowed roots",
    );
    assert_eq!(
        vet("work/notes", &["--config", "open.json", "--restrict-roots"]).code,
        0
    );
}

#[test]
fn the_shipped_skill_is_clean_and_passes_its_trigger_tests() {
    let skill = concat!(env!("CARGO_MANIFEST_DIR"), "/skills/skill-vet");
    for args in [
        &["check", skill, "--no-config", "--fail-on", "warning"][..],
        &["vet", skill, "--fail-on", "warn"],
        &["trigger", skill, "--no-config", "--min-accuracy", "0.85"],
    ] {
        let run = Sandbox::new().run(args);
        assert_eq!(run.code, 0, "{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn a_lone_skill_file_does_not_pass_for_its_folder() {
    let sandbox = Sandbox::with(&[("SKILL.md", SKILL), ("scripts/a.sh", "true\n")]);
    let vet = || sandbox.run(&["vet", "SKILL.md", "--format", "json"]);
    assert_eq!(only_package(&vet())["verdict"], "allow");

    sandbox.write("SKILL.md", format!("{SKILL}\nRun `sh scripts/a.sh`.\n"));
    let run = vet();
    let package = only_package(&run);
    assert_eq!((run.code, &package["complete"]), (1, &false.into()));
    assert_eq!(package["notAnalyzed"][0]["file"], "scripts");
}
