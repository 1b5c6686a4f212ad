//! A rule with its examples, put into words for a reader.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::catalog::Rule;
use crate::text::shorten;

const MAX_FILE_CHARS: usize = 2_000;

pub struct Page<'a> {
    pub rule: &'a Rule,
    pub(super) samples: Vec<Sample>,
}

pub(super) struct Sample {
    pub title: String,
    /// What each file or option is, and its text if it has any.
    pub parts: Vec<(String, String)>,
}

/// The examples as they are written, with their keys in order.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Written {
    flagged: Vec<Map<String, Value>>,
    clean: Vec<Map<String, Value>>,
}

impl<'a> Page<'a> {
    /// With at most `max` flagged examples and as many clean ones.
    pub fn new(rule: &'a Rule, max: usize) -> Self {
        // Examples that cannot be read are for `rules --test` to report.
        let written: Written = serde_yaml::from_str(&rule.source).unwrap_or_default();
        let flagged = written.flagged.iter().take(max);
        let clean = written.clean.iter().take(max);
        let samples = flagged
            .map(|example| Sample::new(example, true))
            .chain(clean.map(|example| Sample::new(example, false)));
        Self {
            rule,
            samples: samples.collect(),
        }
    }
}

impl Sample {
    fn new(example: &Map<String, Value>, is_flagged: bool) -> Self {
        let title = if is_flagged { "Flagged" } else { "Not flagged" };
        let title = match example.get("severity").and_then(Value::as_str) {
            Some(severity) => format!("{title} as {severity}"),
            None => title.to_owned(),
        };
        let parts = example.iter().filter(|(key, _)| *key != "severity");
        let mut parts: Vec<_> = parts.map(|(key, value)| part(key, value)).collect();
        parts.sort_by_key(|(_, text)| text.is_empty());
        if parts.is_empty() {
            parts.push(("a plain skill".to_owned(), String::new()));
        }
        Self { title, parts }
    }
}

fn part(key: &str, value: &Value) -> (String, String) {
    let field = |name: &str| value.get(name).and_then(Value::as_str);
    let text = value.as_str().or(field("text")).unwrap_or_default();
    if let Some(entries) = value.get("archive") {
        let entries = serde_yaml::to_string(entries).unwrap_or_default();
        return (format!("`{key}`, an archive of"), entries);
    }
    let (name, text) = match key {
        "body" => ("the body of `SKILL.md`".to_owned(), text),
        "settings" => ("`skill-vet.toml`".to_owned(), text),
        "openclaw-config" => ("the file of `--openclaw-config`".to_owned(), text),
        "folder" => (format!("a folder named `{text}`"), ""),
        "kind" | "slug" | "release-version" => (format!("`--{key} {text}`"), ""),
        _ if let Some(hex) = field("hex") => (
            format!("`{key}`, the bytes `{}`", shorten(hex.trim(), 48)),
            "",
        ),
        _ if let Some(target) = field("link") => (format!("`{key}`, a link to `{target}`"), ""),
        _ if let (Some(unit), Some(times)) = (value.get("repeat"), value.get("times")) => {
            (format!("`{key}`, ending in {times} times `{unit}`"), text)
        }
        _ if value["special"] == true => (format!("`{key}`, a pipe or device"), ""),
        _ if value["special"] == false => (format!("`{key}`, a folder"), ""),
        _ => (format!("`{key}`"), text),
    };
    (name, shorten(text, MAX_FILE_CHARS).into_owned())
}
