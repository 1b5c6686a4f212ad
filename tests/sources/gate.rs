//! `install-policy`, called as the host calls it.

use std::fs;

use serde_json::{Value, json};

use crate::common::{Run, SKILL, Sandbox};
use crate::packing::{PROGRAM, SKILL_FILE, escaping_archive, locked, zip};

fn answer(sandbox: &Sandbox, request: &str, args: &[&str]) -> Value {
    let mut command = sandbox.command();
    command
        .env_clear()
        .env("OPENCLAW_CLI", "1")
        .arg("install-policy")
        .args(args);
    let run = Run::of(command.write_stdin(request));
    assert_eq!(run.code, 0, "{}", run.stderr);
    let response = run.json();
    assert_eq!(response["protocolVersion"], 1);
    response
}

fn request(sandbox: &Sandbox, path: &str, kind: &str, origin: &str) -> String {
    let path = sandbox.root().join(path);
    let request = json!({
        "protocolVersion": 1, "targetType": kind, "targetName": "notes", "sourcePath": path,
        "sourcePathKind": if path.is_file() { "file" } else { "directory" }, "origin": {"type": origin},
    });
    request.to_string()
}

fn about_skill(sandbox: &Sandbox, path: &str) -> Value {
    answer(sandbox, &request(sandbox, path, "skill", "path"), &[])
}

#[test]
fn each_verdict_is_a_decision() {
    let sandbox = Sandbox::with(&[("a/SKILL.md", SKILL)]);
    assert_eq!(
        about_skill(&sandbox, "a"),
        json!({"protocolVersion": 1, "decision": "allow", "findings": []})
    );
    sandbox.write("a/bin/tool", PROGRAM);
    let response = about_skill(&sandbox, "a");
    assert_eq!(
        (&response["decision"], &response["reason"]),
        (&"warn".into(), &"skill-vet found 1 warning.".into())
    );
    assert_eq!(
        (
            &response["findings"][0]["severity"],
            &response["findings"][0]["file"]
        ),
        (&"warn".into(), &"bin/tool".into())
    );
    sandbox.write("a/tools.tar", escaping_archive());
    sandbox.write("a/.vettrignore", "tools.tar\n");
    let response = about_skill(&sandbox, "a");
    assert_eq!(
        (&response["decision"], &response["findings"][0]["severity"]),
        (&"block".into(), &"critical".into())
    );
}

#[test]
fn a_skill_that_will_never_load_is_allowed_with_a_note() {
    let response = about_skill(&Sandbox::with(&[("a/SKILL.md", "# Notes\n")]), "a");
    assert_eq!(
        (&response["decision"], &response["findings"][0]["severity"]),
        (&"allow".into(), &"warn".into())
    );
}

#[test]
fn unread_code_is_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.zip",
        zip(&[SKILL_FILE, ("b.zip", &locked(zip(&[SKILL_FILE])))]),
    );
    let response = about_skill(&sandbox, "a.zip");
    assert_eq!(response["decision"], "warn");
    assert!(
        response["reason"]
            .as_str()
            .unwrap()
            .contains("left code unread")
    );
}

#[test]
fn a_flood_fits_the_hosts_notice_and_is_the_same_from_any_folder() {
    let sandbox = Sandbox::new();
    for stage in ["stage-1", "stage-22"] {
        sandbox.write(&format!("{stage}/SKILL.md"), SKILL);
        sandbox.write(&format!("{stage}/🤐.zip"), locked(zip(&[SKILL_FILE])));
        for index in 0..150 {
            sandbox.write(&format!("{stage}/{}/{index}", "😀".repeat(60)), PROGRAM);
        }
    }
    let response = about_skill(&sandbox, "stage-1");
    assert_eq!(response, about_skill(&sandbox, "stage-22"));
    assert_eq!(response["decision"], "warn");
    // The JSON is wordier than the notice, to which the host adds under 500 characters.
    assert!(response.to_string().encode_utf16().count() < 3_500);
    assert!(response.to_string().contains("archive/locked"));
}

#[cfg(unix)]
#[test]
fn a_dependency_tree_is_scanned_whole_but_for_its_link_to_the_host() {
    let sandbox = Sandbox::with(&[
        ("host/openclaw.mjs", ""),
        ("tree/package.json", "{\"private\": true}"),
        (
            "tree/node_modules/notes/openclaw.plugin.json",
            "{\"id\": \"notes\", \"configSchema\": {}}",
        ),
        (
            "tree/node_modules/pad/index.js",
            "module.exports = (text) => ` ${text}`;\n",
        ),
    ]);
    std::os::unix::fs::symlink(
        sandbox.root().join("host"),
        sandbox.root().join("tree/node_modules/openclaw"),
    )
    .unwrap();
    let request = request(&sandbox, "tree", "plugin", "plugin-dependency-tree");
    assert_eq!(answer(&sandbox, &request, &[])["decision"], "allow");
    sandbox.write("tree/node_modules/pad/tool", PROGRAM);
    sandbox.write("tree/node_modules/notes/tool", PROGRAM);
    let response = answer(&sandbox, &request, &[]);
    let files: Vec<_> = response["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| &finding["file"])
        .collect();
    assert_eq!(files, ["node_modules/pad/tool", "node_modules/notes/tool"]);
}

#[test]
fn the_doctors_probe_and_npms_first_call_are_allowed() {
    let sandbox = Sandbox::with(&[("npm-package-metadata.json", "{\"packageName\": \"notes\"}")]);
    fs::create_dir(sandbox.root().join("probe")).unwrap();
    for (path, kind, origin) in [
        ("probe", "skill", "doctor"),
        ("npm-package-metadata.json", "plugin", "plugin-npm"),
    ] {
        assert_eq!(
            answer(&sandbox, &request(&sandbox, path, kind, origin), &[])["decision"],
            "allow"
        );
    }
}

#[test]
fn every_failure_is_a_block_with_its_reason() {
    let sandbox = Sandbox::with(&[("a/SKILL.md", SKILL), ("bad.toml", "= 1")]);
    let good = request(&sandbox, "a", "skill", "path");
    for (request, args, cause) in [
        ("", &[][..], "not valid"),
        ("{\"protocolVersion\": 1}", &[], "sourcePath"),
        (
            "{\"protocolVersion\": 1, \"sourcePath\": \"a\"}",
            &[],
            "not absolute",
        ),
        (&good.replace(":1,", ":2,"), &[], "protocol 2"),
        (
            &request(&sandbox, "missing", "skill", "path"),
            &[],
            "missing",
        ),
        (&good, &["--config", "bad.toml"], "bad.toml"),
    ] {
        let response = answer(&sandbox, request, args);
        assert_eq!(response["decision"], "block");
        assert!(
            response["reason"].as_str().unwrap().contains(cause),
            "{response}"
        );
    }
}

#[cfg(unix)]
#[test]
fn the_printed_config_has_real_paths_and_names_a_folder_that_the_host_rejects() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::with(&[("no-home/.config/skill-vet/skill-vet.toml", "")]);
    let binary = env!("CARGO_BIN_EXE_skill-vet");
    // A hard link, since running a fresh copy can fail while another test is starting a program.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let real = folder.path().canonicalize().unwrap();
    fs::hard_link(binary, real.join("skill-vet")).unwrap();
    symlink(real.join("skill-vet"), sandbox.root().join("link")).unwrap();
    let print = |mode| {
        fs::set_permissions(&real, fs::Permissions::from_mode(mode)).unwrap();
        let mut command = assert_cmd::Command::new(sandbox.root().join("link"));
        command
            .env_clear()
            .env("HOME", sandbox.root().join("no-home"));
        Run::of(command.args(["install-policy", "--print-config"]))
    };
    let exec = &print(0o755).json()["security"]["installPolicy"]["exec"];
    assert_eq!(exec["command"], json!(real.join("skill-vet")));
    let settings = sandbox
        .root()
        .join("no-home/.config/skill-vet/skill-vet.toml")
        .canonicalize()
        .unwrap();
    assert_eq!(
        exec["args"],
        json!(["install-policy", "--config", settings])
    );
    let objection = format!("{} is writable", real.display());
    assert_eq!(
        [0o755, 0o775, 0o1777].map(|mode| print(mode).stderr.contains(&objection)),
        [false, true, false]
    );
}
