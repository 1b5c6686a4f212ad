//! `vet --installed`.

use serde_json::{Value, json};

use crate::assert_broken;
use crate::common::{Run, SKILL, Sandbox};
use crate::packing::escaping_archive;

const PLUGIN: &str = "{\"id\": \"notes\", \"configSchema\": {}}";

fn home_with(skills: &[&str], config: Value) -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in skills {
        sandbox.write(&format!("no-home/{folder}/SKILL.md"), SKILL);
    }
    sandbox.write(
        "no-home/.openclaw/openclaw.json",
        format!("// JSON5\n{config}"),
    );
    sandbox
}

/// Each package as `path < winner < winner`, without the home folder.
fn standings(sandbox: &Sandbox, report: &Value) -> Vec<String> {
    let home = format!("{}/no-home/", sandbox.root().display());
    let line = |package: &Value| {
        let winners = package["shadowedBy"].as_array().into_iter().flatten();
        let paths = [&package["path"]].into_iter().chain(winners);
        paths
            .map(|path| path.as_str().unwrap().replace(&home, ""))
            .collect::<Vec<_>>()
            .join(" < ")
    };
    report["packages"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

#[test]
fn the_workspace_copy_wins_over_every_other() {
    let folders = [
        ".agents/skills/a",
        ".openclaw/skills/group/a",
        ".openclaw/workspace/.agents/skills/a",
        ".openclaw/workspace/skills/a",
        ".openclaw/workspace/skills/.old/a",
        "extra/a",
    ];
    let sandbox = home_with(
        &folders,
        json!({"skills": {"load": {"extraDirs": ["~/extra"]}}}),
    );
    let expected = [
        ".agents/skills/a < .openclaw/workspace/skills/a",
        ".openclaw/skills/group/a < .openclaw/workspace/skills/a",
        ".openclaw/workspace/.agents/skills/a < .openclaw/workspace/skills/a",
        ".openclaw/workspace/skills/.old/a",
        ".openclaw/workspace/skills/a",
        "extra/a < .openclaw/workspace/skills/a",
    ];
    assert_eq!(
        standings(&sandbox, &sandbox.report(&["vet", "--installed"])),
        expected
    );
    assert!(
        sandbox
            .run(&["vet", "--installed"])
            .stdout
            .contains("Shadowed by the copy that wins")
    );
}

#[test]
fn agents_do_not_shadow_each_other_and_a_broken_copy_shadows_nothing() {
    let agents = json!({"agents": {"entries": {"one": {"workspace": "~/one"}, "two": {}}}});
    let sandbox = home_with(
        &[
            "one/skills/a",
            ".openclaw/workspace-two/skills/a",
            ".openclaw/skills/a",
        ],
        agents,
    );
    sandbox.write(
        "no-home/.agents/skills/notes/SKILL.md",
        "---\nname: notes\n---\n",
    );
    let expected = [
        ".agents/skills/notes",
        ".openclaw/skills/a < one/skills/a < .openclaw/workspace-two/skills/a",
        ".openclaw/workspace-two/skills/a",
        "one/skills/a",
    ];
    assert_eq!(
        standings(&sandbox, &sandbox.report(&["vet", "--installed"])),
        expected
    );
}

#[test]
fn plugins_are_vetted_wherever_they_were_installed() {
    let sandbox = home_with(
        &[],
        json!({"plugins": {"load": {"paths": ["~/dev/notes"]}}}),
    );
    let folders = [
        ".openclaw/extensions/notes",
        ".openclaw/git/a/repo",
        ".openclaw/npm/projects/a/node_modules/notes",
        ".openclaw/workspace/.openclaw/extensions/notes",
        "dev/notes",
    ];
    for folder in folders {
        sandbox.write(&format!("no-home/{folder}/openclaw.plugin.json"), PLUGIN);
        sandbox.write(
            &format!("no-home/{folder}/index.js"),
            "export default { register() {} };\n",
        );
    }
    sandbox.write("no-home/.openclaw/git/a/repo/tools.tar", escaping_archive());
    let run = sandbox.run(&["vet", "--installed", "--format", "json"]);
    let expected =
        folders.map(|folder| format!("{folder} < dev/notes").replace("dev/notes < ", ""));
    assert_eq!(standings(&sandbox, &run.json()), expected);
    assert_eq!(run.code, 1);
}

#[cfg(unix)]
#[test]
fn a_linked_skill_is_vetted_once_in_the_named_state_folder() {
    let sandbox = home_with(
        &["store/a", "state/skills/b", ".openclaw/skills/unused"],
        json!({}),
    );
    for name in ["a", "same"] {
        std::os::unix::fs::symlink(
            "../../store/a",
            sandbox.root().join("no-home/state/skills").join(name),
        )
        .unwrap();
    }
    let mut command = sandbox.command();
    let run = Run::of(command.env("OPENCLAW_STATE_DIR", "~/state").args([
        "vet",
        "--installed",
        "--format",
        "json",
    ]));
    assert_eq!(
        standings(&sandbox, &run.json()),
        ["state/skills/a < state/skills/b", "state/skills/b"]
    );
}

#[test]
fn no_install_and_a_broken_config_are_exit_2() {
    assert_broken(
        &Sandbox::new().run(&["vet", "--installed"]),
        "no installed skill or plugin",
    );
    let sandbox = home_with(&[".openclaw/skills/a"], json!([]));
    let run = sandbox.run(&["vet", "--installed", "--format", "json"]);
    assert_eq!(
        (run.code, standings(&sandbox, &run.json())),
        (2, vec![".openclaw/skills/a".to_owned()])
    );
    assert!(run.stderr.contains("openclaw.json"));
}

#[test]
fn the_hosts_npm_project_is_not_taken_for_the_plugin_in_it() {
    let sandbox = Sandbox::new();
    let project = "no-home/.openclaw/npm/projects/notes";
    let manifest = json!({"private": true, "openclaw": {"managedOverrides": ["tar"]}});
    sandbox.write(&format!("{project}/package.json"), manifest.to_string());
    let plugin = format!("{project}/node_modules/notes");
    sandbox.write(&format!("{plugin}/openclaw.plugin.json"), PLUGIN);
    let report = sandbox.report(&["vet", "--installed"]);
    let kinds = [0, 1].map(|index| &report["packages"][index]["kind"]);
    assert_eq!(kinds, ["unknown", "plugin"]);
}
