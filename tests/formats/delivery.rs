//! What all formats share: exit codes, repeatable bytes, `--output` and pipes.

use std::fs;
use std::process::{Command, Stdio};

use crate::{FORMATS, repository};

const BINARY: &str = env!("CARGO_BIN_EXE_skill-vet");

#[test]
fn neither_the_format_nor_the_thread_count_changes_the_outcome() {
    let sandbox = repository();
    for format in FORMATS {
        let run = |args: &[&str]| sandbox.run(&[args, &["--format", format]].concat());
        let alone = run(&["vet", "skills", "--jobs=1"]);
        let together = run(&["vet", "skills", "--jobs=3", "--output=report"]);
        assert_eq!((alone.code, together.code), (1, 1), "{format}");
        assert_eq!(together.stdout, "");
        assert_eq!(sandbox.read("report"), alone.stdout, "{format}");
        assert_eq!(run(&["check", "skills/no, name"]).code, 1, "{format}");
        assert_eq!(run(&["vet", "skills/no, name"]).code, 0, "{format}");
    }
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    let sandbox = repository();
    for (path, code) in [("skills", 1), ("skills/notes", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(BINARY);
        command
            .current_dir(sandbox.root())
            .args(["check", path, "--no-config"]);
        let output = command.stdout(Stdio::from(writer)).output().unwrap();
        assert_eq!(
            (output.status.code(), &*output.stderr),
            (Some(code), &[][..])
        );
    }
}

#[cfg(unix)]
#[test]
fn a_report_that_does_not_fit_leaves_the_old_one() {
    let sandbox = repository();
    let old = sandbox.write("out/report.sarif", "old");
    let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" check --no-config --format sarif --output out/report.sarif";
    let mut shell = Command::new("sh");
    let output = shell
        .current_dir(sandbox.root())
        .args(["-c", script, BINARY])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("out/report.sarif"));
    assert_eq!(sandbox.read("out/report.sarif"), "old");
    assert_eq!(fs::read_dir(old.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let sandbox = repository();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(
            sandbox
                .run(&["completions", shell])
                .stdout
                .contains("write-baseline"),
            "{shell}"
        );
    }
    assert!(sandbox.run(&["man"]).stdout.contains(r"write\-baseline"));
}
