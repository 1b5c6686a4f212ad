//! What each fix writes, and that no mix of them does harm or fails to settle.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::common::{Sandbox, cases};
use crate::{check, file, folders, with_lines};

const SAFE: &[&str] = &["--fix"];
const UNSAFE: &[&str] = &["--fix", "--unsafe-fixes"];

/// Frontmatter lines before and after.
#[rustfmt::skip]
const SAFE_LINES: &[(&str, &str)] = &[
    ("name: Notes: the tool", "name: \"Notes: the tool\""),
    ("name:notes", "name: notes"),
    ("metadata:\n\u{A0}openclaw:\n\u{A0}\u{A0}os:\u{A0}[linux]", "metadata:\n openclaw:\n  os: [linux]"),
    ("metadata: {“openclaw”: {“os”: [“linux”]}}", "metadata: {\"openclaw\": {\"os\": [\"linux\"]}}"),
    ("metadata.openclaw: {os: [linux]}", "metadata:\n  openclaw: {os: [linux]}"),
    ("name: a\nname: a", "name: a"),
    ("argument-hint: [a] [b]", "argument-hint: \"[a] [b]\""),
    ("user_invocable: false", "user-invocable: false"),
    ("metadata:\n\topenclaw:\n\t\temoji: N", "metadata:\n  openclaw:\n    emoji: N"),
    ("metadata: {\"openclaw\": {\"emoji\": \"}\"}", "metadata: {\"openclaw\": {\"emoji\": \"}\"}}"),
    ("metadata: {openclaw: {os: [linux]}}", "metadata:\n  {openclaw: {os: [linux]}}"),
    ("metadata: {'moltbot': {'os': 'macos, windows'}}", "metadata: {'openclaw': {'os': 'darwin, win32'}}"),
    ("requires: # Kept.\n  bins: [jq]", "metadata:\n  openclaw:\n    requires: # Kept.\n      bins: [jq]"),
    ("os: [linux]\nmetadata: {\"clawdis\": {\"emoji\": \"N\"}}", "metadata: {\"openclaw\": {\"emoji\": \"N\", \"os\": [\"linux\"]}}"),
    ("metadata:\n  author: me\n  os: [linux]", "metadata:\n  author: me\n  openclaw:\n    os: [linux]"),
    ("metadata:\n  clawdbot:\n    install: [{kind: npm, pkg: a}]", "metadata:\n  clawdbot:\n    install: [{kind: node, package: a}]"),
];

#[rustfmt::skip]
const UNSAFE_LINES: &[(&str, &str)] = &[
    ("Name: other", "name: other"),
    ("name: Top #1", "name: \"Top #1\""),
    ("metadata:\n  openclaw:\n    config: [a.b]", "metadata:\n  openclaw:\n    requires:\n      config: [a.b]"),
    ("metadata:\n  otherbot:\n    os: [linux]", "metadata:\n  openclaw:\n    os: [linux]"),
    ("metadata:\n  moltbot:\n    requires: {bins: [node>=20]}", "metadata:\n  openclaw:\n    requires: {bins: [node>=20]}"),
    ("metadata:\n  openclaw:\n    install: [{kind: pip, package: a}]", "metadata:\n  openclaw:\n    install: [{kind: uv, package: a}]"),
    ("metadata:\n  openclaw:\n    install: [{kind: node, package: a@^1.0.0}]", "metadata:\n  openclaw:\n    install: [{kind: node, package: a@1.0.0}]"),
];

/// Only the author can tell what these should be.
const LEFT_LINES: &[&str] = &[
    "name: a\nname: b",
    "<<<<<<< HEAD\nname: a\n=======\n>>>>>>> other",
    "install: Run the setup script.",
    "metadata:\n  otherbot:\n    emoji: N\n  user-invocable: true",
    "metadata:\n  openclaw:\n    install: [{kind: shell, command: make}]",
    "metadata:\n  openclaw:\n    os: [linux]\n  moltbot:\n    os: [win32]",
];

fn texts_in(sandbox: &Sandbox, count: usize) -> Vec<String> {
    (0..count).map(|index| sandbox.read(&file(index))).collect()
}

fn assert_fixes(flags: &[&str], pairs: impl IntoIterator<Item = (String, String)>) {
    let (before, expected): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
    let sandbox = folders(&before);
    check(&sandbox, flags);
    for (fixed, expected) in texts_in(&sandbox, before.len()).iter().zip(&expected) {
        assert_eq!(fixed, expected);
    }
}

fn as_files(&(before, after): &(&str, &str)) -> (String, String) {
    (with_lines(before), with_lines(after))
}

#[test]
fn safe_fixes_write_what_was_plainly_meant() {
    assert_fixes(SAFE, SAFE_LINES.iter().map(as_files));
}

#[test]
fn guesses_wait_for_unsafe_fixes() {
    assert_fixes(
        SAFE,
        UNSAFE_LINES.iter().map(|(text, _)| as_files(&(text, text))),
    );
    assert_fixes(UNSAFE, UNSAFE_LINES.iter().map(as_files));
}

#[test]
fn what_only_the_author_knows_is_left() {
    assert_fixes(
        UNSAFE,
        LEFT_LINES.iter().map(|text| as_files(&(text, text))),
    );
}

#[test]
fn delimiters_and_descriptions_are_mended() {
    let sound = "---\ndescription: Notes.\n---\n# Notes\n";
    #[rustfmt::skip]
    let pairs = [
        ("\n---\ndescription: Notes.\n---\n# Notes\n", sound),
        ("# Notes\n---\ndescription: Notes.\n---\n", sound),
        ("----\ndescription: Notes.\n----\n# Notes\n", sound),
        ("---\ndescription: Notes.\n...\n# Notes\n", sound),
        ("description: Notes.\n# Notes\n", sound),
        ("description: N\ntags:\n- a\nmetadata: {\n\"a\": 1\n}\n\n- b\n", "---\ndescription: N\ntags:\n- a\nmetadata: {\n  \"a\": 1\n  }\n---\n\n- b\n"),
        ("---\ndescription: One\n\n  two #2\n---\n", "---\ndescription: \"One\\ntwo #2\"\n---\n"),
        ("---\nDescription: Notes.\n---\n# Notes\n", sound),
        ("---\ndescription: Use when: asked\n  or told\n---\n", "---\ndescription: \"Use when: asked or told\"\n---\n"),
        ("---\ndescription: Post to #general\n---\n", "---\ndescription: \"Post to #general\"\n---\n"),
    ];
    assert_fixes(
        SAFE,
        pairs.map(|(before, after)| (before.into(), after.into())),
    );

    let bare = "# Notes\n\nTake **good**\nnotes.\n";
    let drafted =
        format!("---\nname: \"case-0000\"\ndescription: \"Take good notes.\"\n---\n\n{bare}");
    assert_fixes(SAFE, [(bare.into(), bare.into())]);
    assert_fixes(UNSAFE, [(bare.into(), drafted)]);
}

/// A conformance case or a case above, with up to two slips of the hand.
fn mistyped_skill() -> impl Strategy<Value = String> {
    let conformance = cases("conformance/skills.jsonl");
    let files = conformance
        .iter()
        .filter_map(|case| case["files"]["SKILL.md"].as_str());
    let lines = SAFE_LINES.iter().chain(UNSAFE_LINES);
    let texts = files
        .map(str::to_owned)
        .chain(lines.map(|pair| with_lines(pair.0)));
    let slips = vec![
        "", " ", "\t", "\n", "\n  ", ": ", " #", "\"", "'", "{", "}", "[", "]", "- ", "*", "é",
    ];
    let slip = (any::<Index>(), 0..2usize, select(slips));
    (
        select(Vec::from_iter(texts)),
        prop::collection::vec(slip, 0..3),
    )
        .prop_map(|(text, slips)| {
            let mut chars: Vec<_> = text.chars().collect();
            for (place, removed, added) in slips {
                let at = place.index(chars.len());
                chars.splice(at..at + removed, added.chars());
            }
            String::from_iter(chars)
        })
}

proptest! {
    #![proptest_config(Config { cases: 6, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn fixes_settle_in_one_run_and_break_no_skill(
        texts in prop::collection::vec(mistyped_skill(), 80),
        flags in select(vec![SAFE, UNSAFE]),
    ) {
        let sandbox = folders(&texts);
        let (before, after) = (check(&sandbox, &[]), check(&sandbox, flags));
        let fixed = texts_in(&sandbox, texts.len());
        check(&sandbox, flags);
        for (index, text) in texts.iter().enumerate() {
            prop_assert_eq!(&sandbox.read(&file(index)), &fixed[index], "{:?}", text);
            let description = |skills: &[serde_json::Value]| skills[index]["description"].as_str().map(str::to_owned);
            prop_assert!(description(&before).is_none() || description(&after).is_some(), "{text:?}");
            let has_error = after[index]["findings"].as_array().unwrap().iter().any(|finding| finding["severity"] == "error");
            prop_assert_eq!(&after[index]["loads"], !has_error, "{:?}", text);
        }
    }
}
