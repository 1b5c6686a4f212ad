//! Plugins end to end: the host's verdicts, the rules about their code, and the fixes.

mod common;

use common::{Sandbox, cases, package, rules};
use serde_json::{Value, json};

const MANIFEST: &str = "{\n  \"id\": \"notes\",\n  \"configSchema\": {}\n}\n";
const ENTRY: &str = "export default { register() {} };\n";

fn package_json(entry: &str) -> String {
    json!({"openclaw": {"extensions": [entry]}}).to_string()
}

fn plugin(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("p/openclaw.plugin.json", MANIFEST),
        ("p/package.json", &package_json("./index.js")),
    ]);
    for (path, text) in files {
        sandbox.write(&format!("p/{path}"), text);
    }
    sandbox
}

fn check(sandbox: &Sandbox, flags: &[&str]) -> Value {
    package(&sandbox.report(&[&["check", "p"], flags].concat()), "p").clone()
}

fn findings<'p>(package: &'p Value, prefix: &str) -> Vec<&'p Value> {
    let all = package["findings"].as_array().unwrap().iter();
    all.filter(|finding| finding["rule"].as_str().unwrap().starts_with(prefix))
        .collect()
}

/// The text that a finding points at, up to the end of its first line.
fn marked(text: &str, finding: &Value) -> String {
    let number = |key: &str| finding[key].as_u64().unwrap() as usize;
    let line = text
        .trim_start_matches('\u{FEFF}')
        .lines()
        .nth(number("line") - 1)
        .unwrap_or_default();
    let end = if finding["endLine"] == finding["line"] {
        number("endColumn") - 1
    } else {
        usize::MAX
    };
    line.chars().take(end).skip(number("column") - 1).collect()
}

/// Checks every case of a file in one run, and returns each with its report.
fn run_cases(path: &str, flags: &[&str]) -> Vec<(Value, Value)> {
    let (sandbox, cases) = (Sandbox::new(), cases(path));
    let ids: Vec<_> = cases.iter().map(|case| sandbox.write_case(case)).collect();
    let report = sandbox.report(&[&["check", "--kind", "plugin"], flags, &ids[..]].concat());
    let with_report = |case: &Value| {
        (
            case.clone(),
            package(&report, case["id"].as_str().unwrap()).clone(),
        )
    };
    cases.iter().map(with_report).collect()
}

fn host_errors(package: &Value) -> Vec<&Value> {
    findings(package, "plugin/")
        .into_iter()
        .filter(|finding| finding["severity"] == "error")
        .collect()
}

#[test]
fn verdicts_agree_with_the_host() {
    for path in ["conformance/plugins.jsonl", "cases/plugin-verdicts.jsonl"] {
        for (case, report) in run_cases(path, &[]) {
            let expected = (&case["accepted"], &case["installable"]);
            assert_eq!(
                (&report["loads"], &report["installs"]),
                expected,
                "{}",
                case["id"]
            );
            assert_eq!(
                host_errors(&report).is_empty(),
                case["installable"] == true,
                "{report:#}"
            );
        }
    }
}

#[test]
fn each_refusal_points_at_the_offending_value() {
    let expected = json!({
        "api-number": "package.json: 2026",
        "api-or": "package.json: \">=2026.1.1 || >=2025.1.1\"",
        "api-space-after-operator": "package.json: \">= 2026.3.24\"",
        "categories-duplicate": "openclaw.plugin.json: \"web\"",
        "categories-four": "openclaw.plugin.json: [",
        "dashboard-no-method": "openclaw.plugin.json: {",
        "dashboard-null": "openclaw.plugin.json: null",
        "entries-same-basename": "package.json: \"./b/index.js\"",
        "entry-directory": "package.json: \"./lib\"",
        "entry-js-but-ts-on-disk": "package.json: \"./index.js\"",
        "entry-missing": "package.json: \"./main.js\"",
        "entry-no-suffix": "package.json: \"./index\"",
        "entry-ts-source-only": "package.json: \"./index.ts\"",
        "extensions-empty": "package.json: []",
        "id-blank": "openclaw.plugin.json: \"  \"",
        "id-missing": "openclaw.plugin.json: {",
        "id-reserved": "openclaw.plugin.json: \"Node-MCP\"",
        "id-with-slash": "openclaw.plugin.json: \"example/notes\"",
        "main-only": "package.json: \"main\": \"lib/main.js\"",
        "manifest-array": "openclaw.plugin.json: [",
        "manifest-legacy-name": "clawdbot.plugin.json: {",
        "manifest-malformed": "openclaw.plugin.json: ",
        "min-host-bare": "package.json: \"2026.3.22\"",
        "no-entry-at-all": "package.json",
        "no-openclaw-field": "package.json: {",
        "no-package-json": "package.json",
        "openclaw-field-string": "package.json: \"./index.js\"",
        "package-json-malformed": "package.json: /",
        "runtime-length": "package.json: [",
        "runtime-missing": "package.json: \"./dist/index.js\"",
        "schema-array": "openclaw.plugin.json: []",
        "themes-object": "openclaw.plugin.json: {}",
    });
    for (case, report) in run_cases("conformance/plugins.jsonl", &[]) {
        let shown = |finding: &Value| {
            let file = finding["file"].as_str().unwrap();
            match case["files"][file].as_str() {
                Some(text) => format!("{file}: {}", marked(text, finding)),
                None => file.to_owned(),
            }
        };
        let found: Vec<_> = host_errors(&report).into_iter().map(shown).collect();
        let id = case["id"].as_str().unwrap();
        assert_eq!(
            found.join(" & "),
            expected[id].as_str().unwrap_or_default(),
            "{id}"
        );
    }
}

#[test]
fn entry_code_is_followed_as_far_as_it_is_plain() {
    for (case, report) in run_cases("cases/plugin-code.jsonl", &[]) {
        let shown = |finding: &Value| {
            let text = case["files"][finding["file"].as_str().unwrap()]
                .as_str()
                .unwrap();
            let rule = finding["rule"]
                .as_str()
                .unwrap()
                .trim_start_matches("plugin/");
            format!(
                "{} {rule} {}",
                finding["severity"].as_str().unwrap(),
                marked(text, finding)
            )
        };
        let mut found = findings(&report, "plugin/");
        found.retain(|finding| finding["rule"] != "plugin/extensions-missing");
        let found: Vec<_> = found.into_iter().map(shown).collect();
        assert_eq!(json!(found), case["findings"], "{}", case["id"]);
        assert_eq!(report["loads"], true, "{}", case["id"]);
    }
}

#[test]
fn host_version_moves_the_gates() {
    let gated = json!({"openclaw": {"extensions": ["./index.js"], "install": {"minHostVersion": ">=2027.1.0"}}});
    let sandbox = plugin(&[("package.json", &gated.to_string()), ("index.js", ENTRY)]);
    assert_eq!(check(&sandbox, &[])["loads"], false);
    assert_eq!(
        check(&sandbox, &["--host-version", "2027.1.0"])["installs"],
        true
    );
}

#[test]
fn a_legacy_character_that_hides_a_backslash_refuses_the_manifest() {
    let sandbox = plugin(&[("index.js", ENTRY)]);
    let manifest = r#"{"id": "notes", "configSchema": {}, "name": "これはメモをとるための機能"}"#;
    let (bytes, ..) = encoding_rs::SHIFT_JIS.encode(manifest);
    sandbox.write("p/openclaw.plugin.json", bytes);
    let report = check(&sandbox, &[]);
    assert_eq!(report["loads"], false);
    assert_eq!(rules(&report), ["plugin/invalid-json"]);
}

#[test]
fn a_pattern_is_judged_as_javascript_does_under_the_unicode_flag() {
    for (pattern, is_valid) in [
        (r"^[a-z\-]\d\.\/\:\p{L}$", true),
        (r"a\-b", false),
        (r"[\_]", false),
        ("(a", false),
    ] {
        let schema = json!({"properties": {"name": {"pattern": pattern}}});
        let manifest = json!({"id": "notes", "configSchema": schema}).to_string();
        let report = check(
            &plugin(&[("openclaw.plugin.json", &manifest), ("index.js", ENTRY)]),
            &[],
        );
        assert_eq!(
            findings(&report, "plugin/invalid-schema").is_empty(),
            is_valid,
            "{pattern}"
        );
    }
}

#[test]
fn a_plugins_skills_are_checked_as_skills() {
    let manifest = r#"{"id": "notes", "configSchema": {}, "skills": ["./skills"]}"#;
    let broken = ("skills/group/minutes/SKILL.md", "---\nname: minutes\n---\n");
    let report = check(
        &plugin(&[
            ("openclaw.plugin.json", manifest),
            ("index.js", ENTRY),
            broken,
        ]),
        &[],
    );
    assert_eq!(report["loads"], true);
    assert_eq!(findings(&report, "skill/")[0]["file"], broken.0);
}

#[test]
fn ignored_build_output_counts_for_the_verdict_and_its_source_is_read() {
    let code = "export default { id: 'other', register() {} };";
    let entry = package_json("./src/index.ts");
    let files = [
        ("package.json", &*entry),
        (".vettrignore", "dist/\n"),
        ("src/index.ts", code),
        ("dist/index.js", code),
    ];
    let report = check(&plugin(&files), &[]);
    assert_eq!(report["installs"], true);
    assert_eq!(
        findings(&report, "plugin/id-mismatch")[0]["file"],
        "src/index.ts"
    );
}

#[cfg(unix)]
#[test]
fn links_and_modes_are_judged_as_the_host_does() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let loads_after = |change: fn(&std::path::Path, &std::path::Path)| {
        let sandbox = plugin(&[("real.js", ENTRY)]);
        sandbox.write("outside.js", ENTRY);
        change(sandbox.root(), &sandbox.root().join("p/index.js"));
        check(&sandbox, &[])["loads"] == true
    };
    assert!(loads_after(|_, entry| fs::write(entry, ENTRY).unwrap()));
    assert!(!loads_after(|_, entry| symlink("real.js", entry).unwrap()));
    assert!(!loads_after(
        |_, entry| symlink("../outside.js", entry).unwrap()
    ));
    assert!(!loads_after(|root, entry| fs::hard_link(
        root.join("outside.js"),
        entry
    )
    .unwrap()));
    assert!(!loads_after(|_, entry| {
        fs::write(entry, ENTRY).unwrap();
        fs::set_permissions(entry, fs::Permissions::from_mode(0o666)).unwrap();
    }));
}

#[test]
fn safe_fixes_declare_tools_and_leave_imports_alone() {
    let code = "import { send } from 'openclaw/plugin-sdk/channel-streaming';\nexport default (api) => {\n  api.registerTool({ name: 'add' });\n  api.registerTool({ name: 'list' });\n  api.registerEmbeddingProvider({ id: 'local' });\n};\n";
    let manifest = "{\r\n  id: 'notes',\r\n  configSchema: {}, // none yet\r\n}\r\n";
    let sandbox = plugin(&[("openclaw.plugin.json", manifest), ("index.js", code)]);
    sandbox.run(&["check", "--fix", "p"]);
    let contracts = r#""contracts": { "tools": ["add", "list"], "embeddingProviders": ["local"] }"#;
    let fixed = manifest.replace("yet\r\n", &format!("yet\r\n  {contracts}\r\n"));
    assert_eq!(sandbox.read("p/openclaw.plugin.json"), fixed);
    assert_eq!(sandbox.read("p/index.js"), code);

    sandbox.run(&["check", "--fix", "--unsafe-fixes", "p"]);
    assert_eq!(sandbox.read("p/openclaw.plugin.json"), fixed);
    assert_eq!(
        sandbox.read("p/index.js"),
        code.replace("streaming", "outbound")
    );
}

#[test]
fn safe_fixes_bring_a_plugin_of_the_old_name_up_to_date() {
    let old = json!({"clawdbot": {"extensions": "./index.js", "install": {"minHostVersion": "2026.3.22"}, "compat": {"pluginApi": ">= 2026.3.24"}}});
    let sandbox = Sandbox::with(&[
        ("p/clawdbot.plugin.json", MANIFEST),
        ("p/package.json", &old.to_string()),
        ("p/index.js", ENTRY),
    ]);
    assert_eq!(check(&sandbox, &[])["loads"], false);
    sandbox.run(&["check", "--fix", "p"]);
    let report = check(&sandbox, &[]);
    assert_eq!(
        (rules(&report), &report["installs"]),
        (vec![], &json!(true))
    );
}

#[test]
fn deep_and_circular_code_ends_and_spares_the_other_findings() {
    let deep = format!(
        "export const deep = {}1{};",
        "[(".repeat(20_000),
        ")]".repeat(20_000)
    );
    let circular = "export * from './index.js';\nexport const a = () => b() ? a() : a();\nconst b = () => a();\nexport const c = c + c;";
    let code = "import { deep } from './deep.js';\nimport { a, c, d } from './circular.js';\nexport * from './circular.js';\nexport default function register(api) {\n  register(api);\n  api.on(a());\n  api.on(c);\n  api.on(d);\n  api.registerTool({ parameters: deep });\n  api.on('no_such_hook');\n}";
    let report = check(
        &plugin(&[
            ("index.js", code),
            ("deep.js", &deep),
            ("circular.js", circular),
        ]),
        &[],
    );
    let found: Vec<_> = findings(&report, "plugin/")
        .iter()
        .map(|finding| &finding["line"])
        .collect();
    assert_eq!(found, [10]);
}

#[test]
fn uploads_are_the_files_that_npm_packs() {
    for (case, report) in run_cases("cases/plugin-uploads.jsonl", &["--publish"]) {
        assert_eq!(report["uploads"], case["uploads"], "{}", case["id"]);
    }
}

#[test]
fn a_complete_plugin_is_ready_to_publish_until_a_hidden_secret_would_ship() {
    let metadata = json!({"extensions": ["./index.js"], "compat": {"pluginApi": ">=2026.9.6"}, "build": {"openclawVersion": "2026.9.6"}});
    let complete =
        json!({"name": "@team/notes", "version": "1.0.0", "openclaw": metadata}).to_string();
    let sandbox = plugin(&[
        ("package.json", &complete),
        ("index.js", ENTRY),
        (".vettrignore", "local/\n"),
    ]);
    assert_eq!(sandbox.run(&["check", "--publish", "p"]).code, 0);

    let secret = "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0";
    sandbox.write("p/local/settings.env", format!("API_KEY={secret}\n"));
    let run = sandbox.run(&["check", "--publish", "p"]);
    assert_eq!(run.code, 1);
    assert!(
        run.stdout.contains("publish/secret") && !run.stdout.contains(secret),
        "{}",
        run.stdout
    );
}
