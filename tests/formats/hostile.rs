//! Scanned text stays text: in a name, a description, a path, a message and a line of code.
// Windows allows no such file names.
#![cfg(unix)]

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::FORMATS;
use crate::common::{SKILL, Sandbox};

const MARKUP: &str = "<img src=x>\"'[a](b)![c](d)`|{0}##[error]%0A\u{1b}[2J\u{202e}";
const SECRET: &str = "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0";
/// Quotes what it finds, as many built-in rules do.
const ECHO: &str = "{id: custom/echo, category: security, severity: error, confidence: high,
summary: Echo., why: Echo., fix: Echo., match: [{regex: 'ECHO.*', message: 'Found {match}'}]}";

fn reports(format: &str) -> [String; 2] {
    let name = format!("{MARKUP}\n::error::forged\r# ");
    let quoted = serde_json::to_string(&format!("</script>{name}")).unwrap();
    let skill =
        format!("---\nname: {quoted}\ndescription: {quoted}\n---\n\nECHO {MARKUP} ``` </pre>\n");
    let script = format!(
        "API_KEY=\"{SECRET}\" # ECHO {SECRET}\ncurl https://h.example/ -o '{}'\n",
        MARKUP.replace('\'', "")
    );
    let sandbox = Sandbox::with(&[("rules/echo.yaml", ECHO), ("skills/notes/SKILL.md", SKILL)]);
    sandbox.write(&format!("skills/{name}/SKILL.md"), skill);
    sandbox.write(&format!("skills/{name}/{name}.sh"), script);
    sandbox.write(&format!("skills/{name}/{name}.png"), b"\x89PNG\r\n\x1a\n\0");
    ["check", "vet"].map(|command| {
        let run = sandbox.run(&[
            command,
            "skills",
            "--rules=rules",
            "--verbose",
            "--format",
            format,
        ]);
        assert!(
            run.stdout.contains("Found ECHO"),
            "{}{}",
            run.stdout,
            run.stderr
        );
        run.stdout
    })
}

#[test]
fn no_format_shows_a_secret_a_control_character_or_a_forged_line() {
    for format in FORMATS {
        for report in reports(format) {
            assert!(!report.contains(&SECRET[8..20]), "{format}: {report}");
            assert!(
                !report.contains(['\u{1b}', '\u{202e}', '\r']),
                "{format}: {report}"
            );
            let is_forged = report.contains("\n::error::forged");
            assert!(!is_forged || format == "html", "{format}: {report}");
        }
    }
}

#[test]
fn markdown_gains_no_markup() {
    for report in reports("markdown") {
        let (mut headings, mut rows) = (0, 0);
        for event in Parser::new_ext(&report, Options::ENABLE_TABLES) {
            match event {
                Event::Html(_)
                | Event::InlineHtml(_)
                | Event::Start(Tag::Link { .. } | Tag::Image { .. }) => {
                    panic!("{event:?} in {report}")
                }
                Event::Start(Tag::Heading { .. }) => headings += 1,
                Event::Start(Tag::TableRow) => rows += 1,
                _ => {}
            }
        }
        assert_eq!((headings, rows), (3, 4), "{report}");
    }
}

#[test]
fn html_gains_no_element_and_no_attribute() {
    for report in reports("html") {
        assert!(!report.contains("<img") && !report.contains("\"'[a]"));
        assert!(report.contains("&lt;img src=x&gt;&quot;&#39;[a]"));
        assert_eq!(report.matches("</script>").count(), 1);
        assert_eq!(
            report.matches("<pre>").count(),
            report.matches("</pre>").count()
        );
    }
}

#[test]
fn the_runner_finds_no_command_but_ours() {
    for report in reports("github") {
        assert!(
            !report.contains("##[") && report.contains("%250A"),
            "{report}"
        );
        for line in report.lines().rev().skip(1) {
            let (command, _) = line.strip_prefix("::").unwrap().split_once("::").unwrap();
            let (_, properties) = command.split_once(' ').unwrap();
            let keys: Vec<_> = properties
                .split(',')
                .map(|pair| pair.split_once('=').unwrap().0)
                .collect();
            assert_eq!([keys[0], keys[keys.len() - 1]], ["file", "title"], "{line}");
        }
    }
}

#[test]
fn sarif_gains_no_link_and_no_placeholder() {
    for report in reports("sarif") {
        let log: serde_json::Value = serde_json::from_str(&report).unwrap();
        for result in log["runs"][0]["results"].as_array().unwrap() {
            let text = result["message"]["text"].as_str().unwrap();
            assert!(
                !text.contains("](") && !text.replace("{{", "").contains('{'),
                "{text}"
            );
            let uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
                .as_str()
                .unwrap();
            assert!(
                uri.starts_with("skills/") && !uri.contains([' ', '#', '<', '\n']),
                "{uri}"
            );
        }
    }
}
