//! Everything that changes what a scan reports, whether from flags or from a settings file.

mod baseline;
pub mod custom_rules;
mod document;
pub mod file;
mod native;
pub mod selection;
mod vettr;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use baseline::Baseline;
use selection::Selection;

use crate::catalog::{Catalog, Rule};
use crate::limits::Limits;
use crate::model::{Category, Severity};
use crate::package::Kind;

/// Whose work is being scanned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Trust {
    /// The user's own: its ignore files and suppressions count.
    Author,
    /// Someone else's: nothing in it can turn a check off.
    #[default]
    Stranger,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub trust: Trust,
    /// Apply a stranger's `.vettrignore`.
    pub trust_ignore: bool,
    pub kind: Option<Kind>,
    pub jobs: Option<usize>,
    pub limits: Limits,
    pub catalog: Catalog,
    pub selection: Selection,
    /// The baseline that the settings file names. Only `check` opens it.
    pub baseline_path: Option<PathBuf>,
    pub baseline: Option<Arc<Baseline>>,
    /// Gitignore-style patterns, with the folder that they are relative to.
    pub excludes: Option<(PathBuf, Vec<String>)>,
    pub publish: Option<Publish>,
    pub host: HostSettings,
    pub policy: Policy,
    pub trigger: TriggerThresholds,
}

#[derive(Clone, Debug, Default)]
pub struct Publish {
    pub slug: Option<String>,
    pub version: Option<String>,
}

/// The host that packages are judged against.
#[derive(Clone, Debug, Default)]
pub struct HostSettings {
    /// Nothing means the version that the data tables describe.
    pub version: Option<String>,
    /// The user's `openclaw.json`, parsed.
    pub config: Option<crate::parse::Node>,
    pub installed_plugins: Vec<String>,
}

/// What the user will and will not accept, beyond the built-in rules.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// When given, a call to any other host is a warning.
    pub allowed_hosts: Option<Vec<String>>,
    pub max_network_calls: Option<usize>,
    /// Block from this risk score up.
    pub max_risk_score: Option<u8>,
    pub require_author: bool,
    pub blocked_authors: Vec<String>,
    pub blocked_packages: Vec<String>,
    pub typosquat_targets: Vec<String>,
    /// When given, targets must lie under the allowed roots; `true` adds the working folder.
    pub allow_cwd: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct TriggerThresholds {
    /// `A` to `F`.
    pub min_grade: Option<char>,
    pub min_accuracy: Option<f64>,
}

impl Settings {
    /// The settings in the text of a `skill-vet.toml`. The files that it names are not opened.
    pub fn from_toml(text: &str) -> crate::error::Result<Self> {
        let document = document::Document {
            name: file::FILE_NAME.to_owned(),
            text: text.to_owned(),
        };
        Ok(native::read(&document, Path::new(""))?.settings)
    }

    pub fn is_enabled(&self, rule: &Rule) -> bool {
        self.applies(rule) && self.selection.is_enabled(rule)
    }

    /// The severity that the user wants for a finding in `file`, or nothing to drop it.
    pub fn level(&self, rule: &Rule, severity: Severity, file: &Path) -> Option<Severity> {
        let level = self.selection.level(rule, severity, file);
        level.filter(|_| self.applies(rule))
    }

    fn applies(&self, rule: &Rule) -> bool {
        rule.category != Category::Publish || self.publish.is_some()
    }
}
