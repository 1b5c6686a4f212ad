//! Reads `skill-vet.toml`. `schemas/settings.schema.json` describes the same keys.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::document::{Document, Field};
use super::file::{SettingsFile, parse_host_version};
use super::selection::{Levels, Override};
use super::{Policy, TriggerThresholds};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::Severity;
use crate::package::why_futile;
use crate::text::nearest;

const FORMAT_VERSION: u64 = 1;

const TOP: &[&str] = &[
    "version",
    "select",
    "extend-select",
    "ignore",
    "exclude",
    "custom-rules",
    "baseline",
    "trust-ignore",
    "rules",
    "overrides",
    "policy",
    "host",
    "trigger",
    "limits",
];
const OVERRIDE: &[&str] = &["paths", "rules"];
const POLICY: &[&str] = &[
    "allowed-hosts",
    "max-network-calls",
    "max-risk-score",
    "require-author",
    "blocked-authors",
    "blocked-packages",
    "typosquat-targets",
    "allow-cwd",
];
const HOST: &[&str] = &["version", "config", "installed-plugins"];
const TRIGGER: &[&str] = &["min-grade", "min-accuracy"];
const LIMITS: &[&str] = &[
    "file-bytes",
    "package-bytes",
    "package-files",
    "package-findings",
    "download-bytes",
    "unpacked-bytes",
    "archive-entries",
    "fetch-seconds",
];
const TABLES: [(&str, &[&str]); 5] = [
    ("above the first table", TOP),
    ("under [policy]", POLICY),
    ("under [host]", HOST),
    ("under [trigger]", TRIGGER),
    ("under [limits]", LIMITS),
];

/// Paths in the document are relative to `folder`.
pub(super) fn read(document: &Document, folder: &Path) -> Result<SettingsFile> {
    let root = document.toml()?;
    let fields = document.root(&root).members()?;
    if let Some(version) = fields.iter().find(|field| field.key == "version") {
        version.check_format_version(FORMAT_VERSION)?;
    }
    let mut reader = Reader {
        folder,
        file: SettingsFile::default(),
    };
    fields.iter().try_for_each(|field| reader.top(field))?;
    Ok(reader.file)
}

struct Reader<'a> {
    folder: &'a Path,
    file: SettingsFile,
}

impl Reader<'_> {
    fn top(&mut self, field: &Field) -> Result<()> {
        match field.key {
            "version" => {}
            "select" => self.file.settings.selection.file.select = Some(self.rule_names(field)?),
            "extend-select" => {
                self.file.settings.selection.file.extend_select = self.rule_names(field)?
            }
            "ignore" => self.file.settings.selection.file.ignore = self.rule_names(field)?,
            "exclude" => {
                patterns(field)?;
                self.file.settings.excludes = Some((self.folder.to_owned(), field.texts()?));
            }
            "custom-rules" => {
                for item in field.items()? {
                    self.file.rule_folders.push(self.path(&item)?);
                }
            }
            "baseline" => self.file.settings.baseline_path = Some(self.path(field)?),
            "trust-ignore" => self.file.settings.trust_ignore = field.flag()?,
            "rules" => self.file.settings.selection.levels = self.levels(field)?,
            "overrides" => {
                let items = field.items();
                for item in
                    items.map_err(|_| field.error("write `[[overrides]]`, with two brackets"))?
                {
                    let read = self.path_override(&item)?;
                    self.file.settings.selection.overrides.push(read);
                }
            }
            "policy" => self.file.settings.policy = policy(field)?,
            "host" => self.host(field)?,
            "trigger" => self.file.settings.trigger = trigger(field)?,
            "limits" => self.file.settings.limits = limits(field)?,
            _ => return Err(unknown(field, TOP)),
        }
        Ok(())
    }

    fn path(&self, field: &Field) -> Result<PathBuf> {
        let text = field.text()?;
        let at_home = text
            .strip_prefix("~/")
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        Ok(at_home.unwrap_or_else(|| self.folder.join(text)))
    }

    fn rule_names(&mut self, field: &Field) -> Result<Vec<String>> {
        for item in field.items()? {
            let name = item.text()?.to_owned();
            self.file.rule_names.push((name, item.place()));
        }
        field.texts()
    }

    fn levels(&mut self, table: &Field) -> Result<Levels> {
        let mut levels = Levels::default();
        for field in table.members()? {
            let level = match field.node.as_str() {
                Some("off") => None,
                Some("info") => Some(Severity::Info),
                Some("warning" | "warn") => Some(Severity::Warning),
                Some("error") => Some(Severity::Error),
                _ => {
                    let expected = || field.expected(r#""off", "info", "warning" or "error""#);
                    return Err(misplaced(&field).unwrap_or_else(expected));
                }
            };
            let name = field.key.to_owned();
            self.file.rule_names.push((name.clone(), field.key_place()));
            levels.0.push((name, level));
        }
        Ok(levels)
    }

    fn path_override(&mut self, table: &Field) -> Result<Override> {
        let (mut paths, mut levels) = (None, None);
        for field in table.members()? {
            match field.key {
                "paths" => paths = Some(patterns(&field)?),
                "rules" => levels = Some(self.levels(&field)?),
                _ => return Err(unknown(&field, OVERRIDE)),
            }
        }
        let both = paths.zip(levels);
        let (paths, levels) =
            both.ok_or_else(|| table.error("an override needs `paths` and `rules`"))?;
        Ok(Override {
            folder: self.folder.to_owned(),
            paths,
            levels,
        })
    }

    fn host(&mut self, table: &Field) -> Result<()> {
        for field in table.members()? {
            match field.key {
                "version" => {
                    let version = parse_host_version(field.text()?);
                    self.file.settings.host.version =
                        Some(version.map_err(|cause| field.error(cause))?);
                }
                "config" => self.file.host_config = Some(self.path(&field)?),
                "installed-plugins" => self.file.settings.host.installed_plugins = field.texts()?,
                _ => return Err(unknown(&field, HOST)),
            }
        }
        Ok(())
    }
}

fn patterns(list: &Field) -> Result<Gitignore> {
    let mut builder = GitignoreBuilder::new("");
    for item in list.items()? {
        let pattern = item.text()?;
        if let Some(cause) = why_futile(pattern) {
            return Err(item.error(cause));
        }
        builder
            .add_line(None, pattern)
            .map_err(|cause| item.error(cause))?;
    }
    builder.build().map_err(|cause| list.error(cause))
}

fn policy(table: &Field) -> Result<Policy> {
    let mut policy = Policy::default();
    for field in table.members()? {
        match field.key {
            "allowed-hosts" => {
                let hosts: Result<_> = field.items()?.iter().map(host_name).collect();
                policy.allowed_hosts = Some(hosts?);
            }
            "max-network-calls" => policy.max_network_calls = Some(field.whole(0..=u64::MAX)?),
            "max-risk-score" => policy.max_risk_score = Some(field.whole(0..=100)?),
            "require-author" => policy.require_author = field.flag()?,
            "blocked-authors" => policy.blocked_authors = field.texts()?,
            "blocked-packages" => policy.blocked_packages = field.texts()?,
            "typosquat-targets" => policy.typosquat_targets = field.texts()?,
            "allow-cwd" => policy.allow_cwd = Some(field.flag()?),
            _ => return Err(unknown(&field, POLICY)),
        }
    }
    Ok(policy)
}

fn host_name(item: &Field) -> Result<String> {
    let host = item.text()?;
    match host.contains(['/', ' ', ',']) {
        true => Err(item.expected("bare host names, such as \"api.example.com\"")),
        false => Ok(host.to_lowercase()),
    }
}

fn trigger(table: &Field) -> Result<TriggerThresholds> {
    let mut thresholds = TriggerThresholds::default();
    for field in table.members()? {
        match (field.key, field.node.as_str(), field.node.as_f64()) {
            ("min-grade", Some(grade @ ("A" | "B" | "C" | "D" | "F")), _) => {
                thresholds.min_grade = grade.chars().next();
            }
            ("min-grade", ..) => return Err(field.expected(r#""A", "B", "C", "D" or "F""#)),
            ("min-accuracy", _, Some(share @ 0.0..=1.0)) => thresholds.min_accuracy = Some(share),
            ("min-accuracy", ..) => return Err(field.expected("a number from 0 to 1")),
            _ => return Err(unknown(&field, TRIGGER)),
        }
    }
    Ok(thresholds)
}

fn limits(table: &Field) -> Result<Limits> {
    let mut limits = Limits::default();
    for field in table.members()? {
        let positive = 1..=u64::MAX;
        match field.key {
            "file-bytes" => limits.file_bytes = field.whole(positive)?,
            "package-bytes" => limits.package_bytes = field.whole(positive)?,
            "package-files" => limits.package_files = field.whole(positive)?,
            "package-findings" => limits.package_findings = field.whole(positive)?,
            "download-bytes" => limits.download_bytes = field.whole(positive)?,
            "unpacked-bytes" => limits.unpacked_bytes = field.whole(positive)?,
            "archive-entries" => limits.archive_entries = field.whole(positive)?,
            "fetch-seconds" => limits.fetch_seconds = field.whole(positive)?,
            _ => return Err(unknown(&field, LIMITS)),
        }
    }
    Ok(limits)
}

fn unknown(field: &Field, known: &[&str]) -> Error {
    let is_typo = nearest(field.key, known.iter().copied()).is_some();
    let elsewhere = misplaced(field).filter(|_| !is_typo);
    elsewhere.unwrap_or_else(|| field.unknown_key(known))
}

/// The complaint about a key that belongs in another table, if this one does.
fn misplaced(field: &Field) -> Option<Error> {
    // A table's name is no misplaced key: `host` and `policy` also name rules.
    let is_table = |key: &str| ["policy", "host", "trigger", "limits"].contains(&key);
    TABLES.into_iter().find_map(|(place, keys)| {
        let key = nearest(field.key, keys.iter().copied()).filter(|key| !is_table(key))?;
        let advice = format!("unknown key `{}` here; write `{key}` {place}", field.key);
        Some(Error::at(field.key_place(), advice))
    })
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::settings::Settings;

    fn schema() -> Value {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/schemas/settings.schema.json");
        serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
    }

    #[test]
    fn the_schema_and_the_reader_agree_on_every_key_and_value() {
        let schema = schema();
        let validator = jsonschema::validator_for(&schema).unwrap();
        let probes = json!([
            true, -1, 0, 1, 0.5, 100, 101, "", "B", "E", "2026.9.6", [], ["code"], [""], [1],
            ["https://a.example"], {}, {"code": "off"}, {"code": "warn"}, {"code": "loud"},
            [{"paths": ["a"]}], [{"paths": ["a"], "rules": {"code": "info"}}]
        ]);
        let tables = [
            ("", TOP),
            ("overrides", OVERRIDE),
            ("policy", POLICY),
            ("host", HOST),
            ("trigger", TRIGGER),
            ("limits", LIMITS),
        ];
        for (table, keys) in tables {
            let described = match table {
                "" => &schema,
                "overrides" => &schema["properties"][table]["items"],
                _ => &schema["properties"][table],
            };
            let described: Vec<_> = described["properties"]
                .as_object()
                .unwrap()
                .keys()
                .collect();
            assert_eq!(described, keys);
            for &key in keys.iter().chain(&["unheard-of"]) {
                let mut accepted = 0;
                for probe in probes.as_array().unwrap() {
                    let mut entry = json!({"paths": ["a"], "rules": {}});
                    entry[key] = probe.clone();
                    let instance = match table {
                        "" => json!({key: probe}),
                        "overrides" => json!({table: [entry]}),
                        _ => json!({table: {key: probe}}),
                    };
                    let text = toml::to_string(&instance).unwrap();
                    let is_read = Settings::from_toml(&text).is_ok();
                    assert_eq!(is_read, validator.is_valid(&instance), "{text}");
                    accepted += usize::from(is_read);
                }
                assert_eq!(accepted > 0, keys.contains(&key), "{table}.{key}");
            }
        }
    }

    #[test]
    fn complaints_name_the_line_and_the_remedy() {
        for (text, complaint) in [
            (
                "\nexlude = []",
                "2:1: unknown key `exlude`; did you mean `exclude`?",
            ),
            (
                "allowedHosts = []",
                "1:1: unknown key `allowedHosts` here; write `allowed-hosts` under [policy]",
            ),
            (
                "[rules]\nexclude = []",
                "2:1: unknown key `exclude` here; write `exclude` above the first table",
            ),
            (
                "[rules]\nhost = 1",
                r#"2:8: `host` takes "off", "info", "warning" or "error", not 1"#,
            ),
            (
                "[trigger]\nmin-accuracy = 80",
                "2:16: `min-accuracy` takes a number from 0 to 1, not 80",
            ),
            (
                "ignore = \"code\"",
                "1:10: `ignore` takes a list in brackets, not \"code\"",
            ),
            (
                "exclude = ['a\\b']",
                "1:12: a pattern separates folders with `/` on every system",
            ),
            (
                "novel = 1\nversion = 2",
                "2:11: this is version 2 of the format, and this release reads up to 1; upgrade skill-vet",
            ),
        ] {
            let error = Settings::from_toml(text).unwrap_err();
            assert_eq!(error.to_string(), format!("skill-vet.toml:{complaint}"));
        }
    }
}
