//! Each cause gives one finding, on its own text, that says what to write.

use crate::{check, folders, with_lines};

/// Frontmatter lines, the rule, the text that it marks, and a part of its help.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str, &str)] = &[
    ("name: Notes: the tool", "invalid-yaml", "Notes:", "`name: \"Notes: the tool\"`"),
    ("argument-hint: [a] [b]", "invalid-yaml", "[b]", "`argument-hint: \"[a] [b]\"`"),
    ("metadata: {\"openclaw\": {}", "invalid-yaml", "{", "Add `}`"),
    ("<<<<<<< HEAD\nname: a\n=======\nname: b\n>>>>>>> other", "invalid-yaml", "<<<<<<< HEAD", "merge"),
    ("name: Café #1", "value-cut", "#1", "`name: \"Café #1\"`"),
    ("name:\u{A0}notes", "non-ascii-space", "\u{A0}", "plain space"),
    ("name: 1.10", "value-misread", "1.10", "`name: \"1.10\"`"),
    ("name: weather", "shadows-bundled", "weather", "another `name`"),
    ("user_invocable: false", "misspelt-key", "user_invocable", "`user-invocable`"),
    ("user-invocable: never", "invalid-flag", "never", "`true` or `false`"),
    ("command-dispatch: tool", "command-dispatch", "command-dispatch: tool", "Add `command-tool`"),
    ("requires:\n  bins: [jq]", "misplaced-key", "requires", "`metadata.openclaw.requires`"),
    ("metadata: {\"moltbot\": {\"os\": [\"linux\"]}}", "metadata-ignored", "\"moltbot\"", "to `openclaw`"),
    ("metadata:\n  os: [linux]", "metadata-ignored", "os", "into `metadata.openclaw`"),
    ("metadata: {openclaw: {os: [linux]}}", "metadata-unparsable", "l", "after `metadata:`"),
    ("metadata: {\"openclaw\": {\"emoji\": \"🦞\", \"os\": [\"macos\"]}}", "unknown-os", "\"macos\"", "`darwin`"),
    ("metadata:\n  openclaw:\n    always: yes", "metadata-type", "always", "`true`"),
    ("metadata:\n  openclaw:\n    requires: {bin: [jq]}", "misspelt-key", "bin", "`bins`"),
    ("metadata:\n  openclaw:\n    requires: {npm: [a]}", "unknown-requirement", "npm", "`install`"),
    ("metadata:\n  openclaw:\n    requires: {bins: [node>=20]}", "unmeetable-requirement", "node>=20", "bare names"),
    ("metadata:\n  openclaw:\n    install: [{kind: npm, package: a}]", "install-dropped", "npm", "kind `node`"),
    ("metadata:\n  openclaw:\n    install: [{kind: go, package: a}]", "install-dropped", "package", "to `module`"),
    ("metadata:\n  openclaw:\n    install: [{kind: brew, formula: a, tap: b/c}]", "install-key-ignored", "tap", "`b/c/a`"),
    ("metadata:\n  openclaw:\n    install: [{kind: uv, package: a, bin: [a]}]", "install-key-ignored", "bin", "`bins`"),
];

#[test]
fn one_cause_gives_one_finding_at_its_spot_with_the_corrected_text() {
    let texts: Vec<_> = CASES.iter().map(|case| with_lines(case.0)).collect();
    let skills = check(&folders(&texts), &[]);
    assert_eq!(skills.len(), CASES.len());
    for ((skill, text), (_, rule, marked, help)) in skills.iter().zip(&texts).zip(CASES) {
        let [finding] = &skill["findings"].as_array().unwrap()[..] else {
            panic!("{text}\n{:#}", skill["findings"]);
        };
        let index = |key: &str| finding[key].as_u64().unwrap() as usize - 1;
        let line = text.lines().nth(index("line")).unwrap().chars();
        let spot: String = line
            .take(index("endColumn"))
            .skip(index("column"))
            .collect();
        let severity = if skill["loads"] == true {
            "warning"
        } else {
            "error"
        };
        assert_eq!(finding["rule"], format!("skill/{rule}"), "{text}");
        assert_eq!(finding["severity"], severity, "{text}");
        assert_eq!(spot, *marked, "{text}");
        assert!(
            finding["help"].as_str().unwrap().contains(help),
            "{finding:#}"
        );
    }
}
