//! The wording and order that the formats for people share.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Paint, Style};
use crate::model::{Capability, Category, Finding, Kind, PackageReport, Summary, Verdict};
use crate::settings::Trust;
use crate::text::counted;

pub const UNREAD: &str = "Code that can run was left unread.";
pub const REACHES_NOTHING: &str = "no host, command, variable or path was found";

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

/// The line that sums a report up, without its full stop.
pub fn outcome(summary: &Summary, trust: Trust, paint: Paint) -> String {
    let (packages, counts) = (
        counted(summary.packages, "package"),
        finding_counts(summary),
    );
    if trust == Trust::Author {
        let checked = format!("Checked {packages}:");
        let checked = match summary {
            Summary { errors: 1.., .. } => paint.verdict(Verdict::Block, checked),
            Summary { warnings: 1.., .. } => paint.verdict(Verdict::Warn, checked),
            _ => paint.verdict(Verdict::Allow, checked),
        };
        return format!("{checked} {counts}");
    }
    let mut verdicts: Vec<_> = verdict_counts(summary)
        .into_iter()
        .filter(|&(_, count)| count > 0)
        .map(|(verdict, count)| paint.verdict(verdict, format!("{count} {}", verdict.as_str())))
        .collect();
    if summary.incomplete > 0 {
        verdicts.push(format!("{} with unread code", summary.incomplete));
    }
    match verdicts.is_empty() {
        true => format!("Vetted {packages}: {counts}"),
        false => format!("Vetted {packages}: {}; {counts}", verdicts.join(", ")),
    }
}

/// The same as a sentence, with a pointer to what it counts but the report left out.
pub fn last_line(summary: &Summary, style: &Style, paint: Paint) -> String {
    let hint = match summary.infos > 0 && !style.verbose {
        true => " (--verbose shows info)",
        false => "",
    };
    format!("{}{hint}.", outcome(summary, style.trust, paint))
}

pub fn verdict_counts(summary: &Summary) -> [(Verdict, usize); 3] {
    [
        (Verdict::Block, summary.block),
        (Verdict::Warn, summary.warn),
        (Verdict::Allow, summary.allow),
    ]
}

/// The files that were not analysed, under each reason.
pub fn not_analyzed(package: &PackageReport) -> BTreeMap<&str, Vec<&str>> {
    let mut by_reason: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for skipped in &package.not_analyzed {
        let files = by_reason.entry(&skipped.reason).or_default();
        files.push(&skipped.file);
    }
    by_reason
}

/// What the package reaches, without the empty groups. The undeclared come first, so that a cut
/// list keeps them.
pub fn reach(package: &PackageReport) -> Vec<(&'static str, Vec<&Capability>)> {
    let groups = package.capabilities.groups().into_iter();
    groups
        .filter(|(_, items)| !items.is_empty())
        .map(|(group, items)| {
            let mut items: Vec<_> = items.iter().collect();
            items.sort_by_key(|item| item.declared);
            (group, items)
        })
        .collect()
}

/// Splits text at its `code spans`, which come with `true`. A lone backtick is text.
pub fn code_spans(text: &str) -> Vec<(bool, &str)> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        match code.is_empty() {
            true => parts.push((false, &rest[..before.len() + 2])),
            false => parts.extend([(false, before), (true, code)]),
        }
        rest = after;
    }
    parts.push((false, rest));
    parts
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
