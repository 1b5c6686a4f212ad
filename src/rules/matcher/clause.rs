//! One alternative of a rule's `match`, as its YAML writes it.

use std::sync::OnceLock;

use globset::{Glob, GlobSet, GlobSetBuilder};
use regex::Regex;
use serde::Deserialize;

use crate::catalog::Rule;
use crate::facts::{Action, Fact, Origin, Setting, Source, Tags};
use crate::model::{Confidence, Severity};
use crate::package::{Language, SourceFile};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Clause {
    pub action: Vec<Action>,
    setting: Vec<Setting>,
    target: Vec<String>,
    with: Tags,
    any: Tags,
    without: Tags,
    from: Option<DataClause>,
    /// In a fact's target or text; or, with no `action`, in a file.
    pub contains: Vec<String>,
    regex: Option<String>,
    files: Vec<String>,
    languages: Vec<Language>,
    pub severity: Option<Severity>,
    pub confidence: Option<Confidence>,
    pub message: Option<String>,
    /// Reports each message once a package, not at every place.
    pub once: bool,
    #[serde(skip)]
    compiled_regex: OnceLock<Result<Option<Regex>, regex::Error>>,
    #[serde(skip)]
    compiled_files: OnceLock<Result<GlobSet, globset::Error>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct DataClause {
    source: Source,
    #[serde(default)]
    with: Tags,
    #[serde(default)]
    any: Tags,
    #[serde(default)]
    without: Tags,
}

fn fits(tags: Tags, with: Tags, any: Tags, without: Tags) -> bool {
    tags.has_all(with) && (any.is_empty() || tags.has_any(any)) && !tags.has_any(without)
}

fn allows<T: PartialEq>(listed: &[T], item: &T) -> bool {
    listed.is_empty() || listed.contains(item)
}

impl Clause {
    pub fn all_of(rule: &Rule) -> Result<Vec<Self>, String> {
        let parsed = rule.matcher.as_ref().map(Vec::deserialize).transpose();
        Ok(parsed
            .map_err(|cause| format!("`match`: {cause}"))?
            .unwrap_or_default())
    }

    pub fn validate(&self) -> Result<(), String> {
        let asks_of_facts = self.from.is_some()
            || !self.setting.is_empty()
            || !self.target.is_empty()
            || !(self.with | self.any | self.without).is_empty();
        if self.action.is_empty()
            && (asks_of_facts || self.contains.is_empty() && self.regex.is_none())
        {
            return Err(
                "each item of `match` needs an `action`, or else only `contains` or `regex`"
                    .to_owned(),
            );
        }
        if self.contains.iter().any(String::is_empty) {
            return Err("`contains` has an empty text, which is in every file".to_owned());
        }
        self.compile_regex()
            .as_ref()
            .map_err(|cause| format!("`regex`: {cause}"))?;
        self.compile_files()
            .as_ref()
            .map_err(|cause| format!("`files`: {cause}"))?;
        Ok(())
    }

    fn compile_regex(&self) -> &Result<Option<Regex>, regex::Error> {
        self.compiled_regex
            .get_or_init(|| self.regex.as_deref().map(Regex::new).transpose())
    }

    fn compile_files(&self) -> &Result<GlobSet, globset::Error> {
        self.compiled_files.get_or_init(|| {
            let mut builder = GlobSetBuilder::new();
            for pattern in &self.files {
                builder.add(Glob::new(pattern)?);
            }
            builder.build()
        })
    }

    pub fn regex(&self) -> Option<&Regex> {
        self.compile_regex().as_ref().ok()?.as_ref()
    }

    pub fn covers(&self, file: &SourceFile) -> bool {
        let is_named = || {
            self.compile_files()
                .as_ref()
                .is_ok_and(|globs| globs.is_match(&file.path) || globs.is_match(file.name()))
        };
        allows(&self.languages, &file.language) && (self.files.is_empty() || is_named())
    }

    /// Nothing if the fact does not match; otherwise the data that made it match, if any did.
    pub fn match_fact<'f>(&self, fact: &'f Fact) -> Option<Option<&'f Origin>> {
        let is_alike = self.action.contains(&fact.action)
            && allows(&self.setting, &fact.setting)
            && allows(&self.target, &fact.target);
        if !is_alike || !fits(fact.tags, self.with, self.any, self.without) {
            return None;
        }
        let origin = match &self.from {
            Some(from) => Some(fact.origins.iter().find(|origin| {
                origin.source == from.source && fits(origin.tags, from.with, from.any, from.without)
            })?),
            None => None,
        };
        let texts = [&fact.target, &fact.text];
        let has_text = self.contains.is_empty()
            || self
                .contains
                .iter()
                .any(|part| texts.iter().any(|text| text.contains(part)));
        let is_match = has_text
            && self.covers(&fact.file)
            && self
                .regex()
                .is_none_or(|regex| texts.iter().any(|text| regex.is_match(text)));
        is_match.then_some(origin)
    }
}
