//! What a scan says about a package. These types are the JSON contract.

use serde::{Deserialize, Serialize};

pub use crate::package::Kind;
use crate::span::Span;

pub const SCHEMA_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Info,
    Warning,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Confidence {
    Low,
    Medium,
    High,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Category {
    Host,
    Security,
    Quality,
    Publish,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Allow,
    Warn,
    Block,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        ["info", "warning", "error"][self as usize]
    }
}

impl Confidence {
    pub fn as_str(self) -> &'static str {
        ["low", "medium", "high"][self as usize]
    }
}

impl Category {
    pub fn as_str(self) -> &'static str {
        ["host", "security", "quality", "publish"][self as usize]
    }
}

impl Verdict {
    pub fn as_str(self) -> &'static str {
        ["allow", "warn", "block"][self as usize]
    }
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PackageReport {
    pub path: String,
    pub kind: Kind,
    pub name: Option<String>,
    pub description: Option<String>,
    pub metadata: Option<serde_json::Value>,
    pub loads: bool,
    pub installs: Option<bool>,
    pub verdict: Verdict,
    pub risk_score: u8,
    pub sha256: String,
    pub findings: Vec<Finding>,
    pub capabilities: Capabilities,
    pub not_analyzed: Vec<NotAnalyzed>,
    /// False when a limit or a fault left runnable code unread.
    pub complete: bool,
    /// What the registry that served the package says about it, when it has flagged it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moderation: Option<String>,
    /// With `--installed`: the copies of the same name that the host takes instead of this one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shadowed_by: Vec<String>,
    /// With `--publish`: the files that would upload.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uploads: Option<Vec<String>>,
    /// The grade of the skill's own trigger tests, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trigger_grade: Option<String>,
    /// The folder that the findings' files are relative to, if it is on disk.
    #[serde(skip)]
    pub(crate) folder: Option<std::path::PathBuf>,
    /// `path` names the package's one file, not its folder.
    #[serde(skip)]
    pub(crate) is_file: bool,
    /// The values that were masked, for output that quotes the package's files afresh.
    #[serde(skip)]
    pub(crate) secrets: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Finding {
    pub rule: String,
    pub category: Category,
    pub severity: Severity,
    pub confidence: Confidence,
    pub message: String,
    pub help: String,
    #[serde(flatten)]
    pub place: Place,
    /// For a flow: its steps, from the source on.
    pub related: Vec<Related>,
    pub fingerprint: String,
    /// A few words to print under the code.
    #[serde(skip)]
    pub(crate) label: Option<String>,
    #[serde(skip)]
    pub(crate) fix: Option<Fix>,
}

/// Lines and columns are 1-based and count characters. They are null for a whole file.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Place {
    pub file: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
    pub end_line: Option<usize>,
    pub end_column: Option<usize>,
    #[serde(skip)]
    pub(crate) excerpt: Option<Excerpt>,
}

/// The lines at a place, ready to show: clipped, secrets masked, unprintable characters escaped.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    /// Starts on the place's line.
    pub text: String,
    pub highlight: Span,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Related {
    #[serde(flatten)]
    pub place: Place,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    /// A safe fix makes the host do what the author plainly wrote; others guess or lose something.
    pub safe: bool,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    /// `span` is in the decoded text, and `text` has LF line ends.
    Replace {
        file: String,
        span: Span,
        text: String,
    },
    Rename {
        from: String,
        to: String,
    },
}

#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Capabilities {
    pub hosts: Vec<Capability>,
    pub commands: Vec<Capability>,
    pub env: Vec<Capability>,
    pub reads: Vec<Capability>,
    pub writes: Vec<Capability>,
    pub installs: Vec<Capability>,
}

impl Capabilities {
    /// Each list under its JSON name.
    pub(crate) fn groups(&self) -> [(&'static str, &[Capability]); 6] {
        [
            ("hosts", &self.hosts),
            ("commands", &self.commands),
            ("env", &self.env),
            ("reads", &self.reads),
            ("writes", &self.writes),
            ("installs", &self.installs),
        ]
    }
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Capability {
    pub value: String,
    pub file: String,
    pub line: usize,
    /// Whether the package's metadata or documentation tells the user of it.
    pub declared: bool,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NotAnalyzed {
    pub file: String,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    pub packages: usize,
    pub errors: usize,
    pub warnings: usize,
    pub infos: usize,
    pub allow: usize,
    pub warn: usize,
    pub block: usize,
    /// Packages with runnable code left unread.
    #[serde(skip)]
    pub(crate) incomplete: usize,
}

impl Summary {
    pub(crate) fn add(&mut self, package: &PackageReport) {
        self.packages += 1;
        self.incomplete += usize::from(!package.complete);
        *match package.verdict {
            Verdict::Allow => &mut self.allow,
            Verdict::Warn => &mut self.warn,
            Verdict::Block => &mut self.block,
        } += 1;
        for finding in &package.findings {
            *match finding.severity {
                Severity::Error => &mut self.errors,
                Severity::Warning => &mut self.warnings,
                Severity::Info => &mut self.infos,
            } += 1;
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Tool {
    pub name: &'static str,
    pub version: &'static str,
}

pub(crate) const TOOL: Tool = Tool {
    name: env!("CARGO_PKG_NAME"),
    version: env!("CARGO_PKG_VERSION"),
};
