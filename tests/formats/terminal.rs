//! What a person sees. `cargo insta review` shows a change.

use insta::assert_snapshot;

use crate::common::SKILL;
use crate::repository;

const RULES: &str = "--select=flow/credential-theft,skill";

#[test]
fn check_shows_each_finding_then_the_counts() {
    let sandbox = repository();
    let misnamed_system = SKILL.replace(
        "---\n\n",
        "metadata:\n  openclaw:\n    os: [macos]\n---\n\n",
    );
    sandbox.write("skills/notes/SKILL.md", misnamed_system);
    assert_snapshot!(sandbox.run(&["check", RULES]).stdout);
}

#[test]
fn vet_leads_with_the_verdict() {
    assert_snapshot!(repository().run(&["vet", "skills/backup", RULES]).stdout);
}

#[test]
fn vet_of_many_lists_only_what_needs_a_look() {
    let sandbox = repository();
    for number in 0..10 {
        let name = format!("notes-{number}");
        sandbox.write(
            &format!("skills/{name}/SKILL.md"),
            SKILL.replacen("notes", &name, 1),
        );
    }
    assert_snapshot!(sandbox.run(&["vet", "skills", RULES]).stdout);
}

#[test]
fn colour_comes_only_when_asked_for_in_a_pipe() {
    let sandbox = repository();
    assert!(!sandbox.run(&["check"]).stdout.contains('\u{1b}'));
    assert!(
        sandbox
            .run(&["check", "--color=always"])
            .stdout
            .contains('\u{1b}')
    );
}
