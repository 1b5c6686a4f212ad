//! The record of each rule, from `rules/<group>/<name>.yaml` or a user's own folder.

use std::borrow::Cow;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::model::{Category, Confidence, Severity};

/// The finding of a package whose scan panicked.
pub const CRASH_RULE: &str = "scan/internal-error";

const RECORDS: &str = include_str!(concat!(env!("OUT_DIR"), "/rules.json"));
const SOURCES: &[&str] = include!(concat!(env!("OUT_DIR"), "/rule_sources.rs"));

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Rule {
    pub id: String,
    pub category: Category,
    pub severity: Severity,
    pub confidence: Confidence,
    /// What the rule finds, in one sentence.
    pub summary: String,
    pub why: String,
    /// What to write instead: the `help` of a finding that brings none of its own.
    pub fix: String,
    #[serde(default)]
    pub cwe: Vec<u32>,
    /// Runs only when selected.
    #[serde(default)]
    pub opt_in: bool,
    /// A finding of this rule means that runnable code went unread.
    #[serde(default)]
    pub incomplete: bool,
    /// For a rule written as data: what it matches, read by `rules::matcher`.
    #[serde(default, rename = "match")]
    pub matcher: Option<serde_json::Value>,
    /// The examples are read from `source`, on demand.
    #[serde(default, rename = "flagged")]
    _flagged: serde::de::IgnoredAny,
    #[serde(default, rename = "clean")]
    _clean: serde::de::IgnoredAny,
    /// The whole YAML file, examples included.
    #[serde(skip)]
    pub source: Cow<'static, str>,
}

impl Rule {
    pub fn group(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }
}

static BUILT_IN: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let mut rules: Vec<Rule> =
        serde_json::from_str(RECORDS).expect("the built-in rule files are valid");
    for (rule, source) in rules.iter_mut().zip(SOURCES) {
        rule.source = Cow::Borrowed(source);
    }
    rules.sort_by(|a, b| a.id.cmp(&b.id));
    rules
});

/// The built-in rules and the user's own.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    pub custom: Vec<Rule>,
}

impl Catalog {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        BUILT_IN.iter().chain(&self.custom)
    }

    pub fn get(&self, id: &str) -> Option<&Rule> {
        match BUILT_IN.binary_search_by(|rule| rule.id.as_str().cmp(id)) {
            Ok(index) => BUILT_IN.get(index),
            Err(_) => self.custom.iter().find(|rule| rule.id == id),
        }
    }
}
