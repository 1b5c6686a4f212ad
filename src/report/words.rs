//! The wording and order that the formats for people share.

use std::cmp::Reverse;

use crate::model::{Category, Finding, Kind, PackageReport, Summary};
use crate::text::counted;

pub fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Skill => "skill",
        Kind::Plugin => "plugin",
        Kind::Plan => "secrets plan",
        Kind::Config => "config",
        Kind::Unknown => "loose files",
    }
}

/// What the host will not do with the package, if anything.
pub fn refusal(package: &PackageReport) -> Option<&'static str> {
    match (package.kind, package.loads, package.installs) {
        (Kind::Unknown, ..) => None,
        (Kind::Plan | Kind::Config, false, _) => Some("refused by the host"),
        (_, false, _) => Some("does not load"),
        (_, true, Some(false)) => Some("does not install"),
        _ => None,
    }
}

/// Security findings first, then the worst first, then by place.
pub fn worst_first(package: &PackageReport) -> Vec<&Finding> {
    let mut findings: Vec<_> = package.findings.iter().collect();
    findings.sort_by_key(|finding| {
        (
            finding.category != Category::Security,
            Reverse(finding.severity),
        )
    });
    findings
}

/// `1 error, 2 warnings, 3 info`, without the zeros.
pub fn finding_counts(summary: &Summary) -> String {
    let counts = [
        (summary.errors, counted(summary.errors, "error")),
        (summary.warnings, counted(summary.warnings, "warning")),
        (summary.infos, format!("{} info", summary.infos)),
    ];
    let found: Vec<_> = counts
        .into_iter()
        .filter_map(|(count, text)| (count > 0).then_some(text))
        .collect();
    if found.is_empty() {
        "no findings".to_owned()
    } else {
        found.join(", ")
    }
}

/// The first `max` items with commas between them, and how many were left out.
pub fn listed(items: impl ExactSizeIterator<Item = String>, max: usize) -> String {
    let rest = items.len().saturating_sub(max);
    let shown = items.take(max).collect::<Vec<_>>().join(", ");
    match rest {
        0 => shown,
        _ => format!("{shown} and {rest} more"),
    }
}
