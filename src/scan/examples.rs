//! Runs the `flagged` and `clean` examples of a rule file through the whole pipeline, in memory.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::Scan;
use crate::catalog::{CRASH_RULE, Catalog, Rule};
use crate::model::{Category, Finding, Kind, Severity};
use crate::package::is_skill_file;
use crate::parse::json::{self, Dialect};
use crate::settings::{Publish, Settings, Trust};
use crate::source::{MemoryNode, MemoryTree, Target};

/// Stands in when an example shows only the file that matters.
const PLAIN_SKILL: &str = "---\nname: example\ndescription: Summarise meeting notes. Use when the user asks for minutes.\n---\n\n# Example\n\nSummarise the notes that the user names.\n";

#[derive(Debug, Deserialize)]
pub struct Examples {
    #[serde(default)]
    pub flagged: Vec<Example>,
    #[serde(default)]
    pub clean: Vec<Example>,
}

/// A package: each key that is not one of the named fields is a file's path.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Example {
    /// Turns discovery off, and with it the stand-in skill file.
    kind: Option<Kind>,
    /// The package folder's name.
    folder: Option<String>,
    /// The severity that the finding must have, or that a clean example must stay below.
    severity: Option<Severity>,
    /// The text of a `skill-vet.toml` to scan with.
    settings: Option<String>,
    openclaw_config: Option<String>,
    slug: Option<String>,
    release_version: Option<String>,
    /// Appended to the stand-in skill file.
    pub body: Option<String>,
    #[serde(flatten)]
    pub files: BTreeMap<String, Content>,
}

#[derive(Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
pub enum Content {
    Text(String),
    Padded {
        text: String,
        repeat: String,
        times: usize,
    },
    Bytes {
        hex: String,
    },
    Link {
        link: String,
    },
    Special {
        special: bool,
    },
    /// A tar archive of these entries, in order. Names are stored as written.
    Archive {
        archive: Vec<BTreeMap<String, Content>>,
    },
}

impl Examples {
    pub fn of(rule: &Rule) -> Result<Self, String> {
        serde_yaml::from_str(&rule.source).map_err(|cause| cause.to_string())
    }
}

/// What is wrong with a rule's examples, one line each.
pub fn failures(rule: &Rule, catalog: &Catalog) -> Vec<String> {
    let examples = match Examples::of(rule) {
        Ok(examples) => examples,
        Err(cause) => return vec![format!("{}: {cause}", rule.id)],
    };
    let mut failures = Vec::new();
    for (list, examples, must_flag) in [
        ("flagged", &examples.flagged, true),
        ("clean", &examples.clean, false),
    ] {
        // No input is known to crash a scan, so `scan::tests` brings that finding about itself.
        if examples.is_empty() && rule.id != CRASH_RULE {
            failures.push(format!("{}: there is no `{list}` example", rule.id));
        }
        for (index, example) in examples.iter().enumerate() {
            let failure = example.judge(rule, catalog, must_flag).err();
            failures.extend(
                failure.map(|cause| format!("{}: {list} example {}: {cause}", rule.id, index + 1)),
            );
        }
    }
    failures
}

impl Example {
    fn judge(&self, rule: &Rule, catalog: &Catalog, must_flag: bool) -> Result<(), String> {
        let findings = self.findings(rule, catalog)?;
        let mut own = findings.iter().filter(|finding| finding.rule == rule.id);
        if !must_flag {
            let wrong =
                own.find(|finding| finding.severity >= self.severity.unwrap_or(Severity::Info));
            return wrong.map_or(Ok(()), |finding| {
                Err(format!("flagged: {}", finding.message))
            });
        }
        if own.any(|finding| {
            self.severity
                .is_none_or(|severity| severity == finding.severity)
        }) {
            return Ok(());
        }
        let others: Vec<_> = findings
            .iter()
            .map(|finding| format!("{} ({})", finding.rule, finding.severity.as_str()))
            .collect();
        Err(format!("not flagged; found: [{}]", others.join(", ")))
    }

    fn findings(&self, rule: &Rule, catalog: &Catalog) -> Result<Vec<Finding>, String> {
        let mut settings = Settings::from_toml(self.settings.as_deref().unwrap_or_default())
            .map_err(|cause| cause.to_string())?;
        settings.trust = Trust::Author;
        settings.kind = self.kind;
        settings.catalog = catalog.clone();
        settings.selection.flags.extend_select = vec![rule.id.clone()];
        settings.publish = (rule.category == Category::Publish).then(|| Publish {
            slug: self.slug.clone(),
            version: self.release_version.clone(),
        });
        if let Some(config) = &self.openclaw_config {
            settings.host.config =
                Some(json::parse(config, Dialect::Json5).map_err(|cause| cause.message)?);
        }

        let name = self.folder.as_deref().unwrap_or("example");
        let targets = [Target::in_memory(name, name, self.tree())];
        let reports = Scan::discover(&targets, &settings)
            .collect()
            .map_err(|cause| cause.to_string())?;
        if reports.is_empty() {
            return Err("it holds no package".to_owned());
        }
        Ok(reports
            .into_iter()
            .flat_map(|report| report.findings)
            .collect())
    }

    fn tree(&self) -> MemoryTree {
        let mut tree = MemoryTree::default();
        for (path, content) in &self.files {
            tree.insert(Path::new(path), content.node());
        }
        let marks_package = |path: &String| {
            let name = path.rsplit('/').next().unwrap_or_default();
            is_skill_file(name)
                || matches!(name, "openclaw.plugin.json" | "openclaw.json" | "plan.json")
        };
        if self.body.is_some() || self.kind.is_none() && !self.files.keys().any(marks_package) {
            let text = format!(
                "{PLAIN_SKILL}\n{}",
                self.body.as_deref().unwrap_or_default()
            );
            tree.insert(Path::new("SKILL.md"), MemoryNode::File(text.into_bytes()));
        }
        tree
    }
}

impl Content {
    fn node(&self) -> MemoryNode {
        match self {
            Self::Text(text) => MemoryNode::File(text.clone().into_bytes()),
            Self::Padded {
                text,
                repeat,
                times,
            } => MemoryNode::File(format!("{text}{}", repeat.repeat(*times)).into_bytes()),
            Self::Bytes { hex } => {
                let digits: Vec<u32> = hex.chars().filter_map(|c| c.to_digit(16)).collect();
                MemoryNode::File(
                    digits
                        .chunks_exact(2)
                        .map(|pair| (pair[0] * 16 + pair[1]) as u8)
                        .collect(),
                )
            }
            Self::Link { link } => MemoryNode::Link(link.into()),
            Self::Special { special: true } => MemoryNode::Special,
            Self::Special { special: false } => MemoryNode::Folder,
            Self::Archive { archive } => {
                let entries = archive.iter().flatten();
                let nodes = entries.map(|(name, content)| (name.as_str(), content.node()));
                MemoryNode::File(crate::source::archive::pack(nodes))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `RULES=prose/ cargo test --lib examples` runs one group.
    #[test]
    fn every_built_in_rule_agrees_with_its_examples() {
        let catalog = Catalog::default();
        let prefix = std::env::var("RULES").unwrap_or_default();
        let rules = catalog.rules().filter(|rule| rule.id.starts_with(&prefix));
        let failures: Vec<_> = rules.flat_map(|rule| failures(rule, &catalog)).collect();
        assert!(failures.is_empty(), "\n{}", failures.join("\n"));
    }
}
