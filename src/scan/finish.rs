//! Turns what the rules found into a package's report: levels, positions, masks, fingerprints.

use std::cmp::Reverse;
use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::mask::Mask;
use super::{capabilities, excerpt, filter, verdict};
use crate::catalog::{CRASH_RULE, Catalog};
use crate::model::{
    Capabilities, Finding, NotAnalyzed, PackageReport, Place, Related, Severity, Verdict,
};
use crate::package::Root;
use crate::rules::{self, Context, Location};
use crate::source::Tree;
use crate::span::Span;
use crate::text::{escape, hex, shorten};

const MAX_MESSAGE_CHARS: usize = 1_000;
/// A fingerprint covers the whole line, unless the line is longer than this.
const MAX_FINGERPRINT_BYTES: usize = 500;

pub(super) fn report(cx: &Context) -> PackageReport {
    let mut notes = cx.notes.take();
    let mask = Mask::new(notes.secrets.clone());
    filter::suppress(cx, &mut notes.findings);
    let mut finisher = Finisher {
        cx,
        mask: &mask,
        seen: HashMap::new(),
    };
    let mut findings: Vec<Finding> = leveled(cx, notes.findings)
        .into_iter()
        .filter_map(|found| finisher.finish(found))
        .collect();
    filter::subtract_baseline(cx, &mut findings);

    let catalog = &cx.settings.catalog;
    let complete = !findings.iter().any(|finding| {
        catalog
            .get(&finding.rule)
            .is_some_and(|rule| rule.incomplete)
    });
    let (mut verdict, mut risk_score) = verdict::of(&findings, complete);
    if let Some(limit) = cx
        .settings
        .policy
        .max_risk_score
        .filter(|&limit| verdict != Verdict::Block && risk_score >= limit)
    {
        let message =
            format!("The risk score is {risk_score}, and the settings block from {limit} up.");
        findings.extend(finisher.finish(rules::Finding::new("policy/risk-score", message)));
        (verdict, risk_score) = verdict::of(&findings, complete);
    }

    let outcome = cx.host.outcome();
    let not_analyzed = cx.package.skipped.iter().map(|skipped| NotAnalyzed {
        file: skipped.path.clone(),
        reason: skipped.skip.reason().to_owned(),
    });
    PackageReport {
        name: outcome.name.map(|name| mask.text(&name)),
        description: outcome
            .description
            .map(|description| mask.text(&description)),
        metadata: outcome
            .metadata
            .map(|metadata| masked_json(metadata, &mask)),
        loads: outcome.loads,
        installs: outcome.installs,
        verdict,
        risk_score,
        sha256: cx.package.sha256.clone(),
        findings,
        capabilities: capabilities::of(cx, &mask),
        not_analyzed: not_analyzed.collect(),
        complete,
        uploads: notes.uploads,
        secrets: notes.secrets,
        trigger_grade: notes.trigger_grade,
        ..blank(cx.package.root)
    }
}

/// The report of a package whose scan panicked.
pub(super) fn crashed(root: &Root, cause: &str) -> PackageReport {
    let mut report = blank(root);
    // A panic message can quote scanned text, secrets included, after its first backtick.
    let cause = cause.split('`').next().unwrap_or_default();
    report
        .findings
        .extend(Catalog::default().get(CRASH_RULE).map(|rule| Finding {
            rule: rule.id.clone(),
            category: rule.category,
            severity: rule.severity,
            confidence: rule.confidence,
            message: format!(
                "skill-vet failed on this package, so none of it was checked: {}",
                escape(&shorten(cause, 200))
            ),
            help: rule.fix.clone(),
            place: whole_file("."),
            related: Vec::new(),
            fingerprint: hex(&Sha256::digest(&rule.id)[..16]),
            label: None,
            fix: None,
        }));
    (report.verdict, report.risk_score) = verdict::of(&report.findings, false);
    report
}

fn blank(root: &Root) -> PackageReport {
    PackageReport {
        path: root.label.clone(),
        kind: root.kind,
        name: None,
        description: None,
        metadata: None,
        loads: false,
        installs: None,
        verdict: Verdict::Warn,
        risk_score: 0,
        sha256: hex(&Sha256::digest([])),
        findings: Vec::new(),
        capabilities: Capabilities::default(),
        not_analyzed: Vec::new(),
        complete: false,
        moderation: None,
        shadowed_by: Vec::new(),
        uploads: None,
        trigger_grade: None,
        folder: matches!(*root.tree, Tree::Disk).then(|| root.folder.clone()),
        is_file: root.file.is_some(),
        secrets: Vec::new(),
    }
}

/// Applies the user's levels, drops repeats, keeps the worst within the limit, and sorts by place.
fn leveled(cx: &Context, mut findings: Vec<rules::Finding>) -> Vec<rules::Finding> {
    let settings = cx.settings;
    findings.retain_mut(|finding| {
        let rule = settings
            .catalog
            .get(&finding.rule)
            .unwrap_or_else(|| panic!("rule {} has no record", finding.rule));
        let file = cx.package.root.folder.join(&finding.location.file);
        finding.severity = settings.level(rule, finding.severity.unwrap_or(rule.severity), &file);
        finding.severity.is_some()
    });
    let by_place = |a: &rules::Finding, b: &rules::Finding| {
        (&a.location, &a.rule, &a.message).cmp(&(&b.location, &b.rule, &b.message))
    };
    findings.sort_by(by_place);
    findings.dedup_by(|a, b| by_place(a, b).is_eq());

    let limit = settings.limits.package_findings;
    if findings.len() > limit {
        let message = format!(
            "{} more findings are not shown; the limit is {limit} a package.",
            findings.len() - limit
        );
        // Each rule's first findings come before any rule's later ones, so a flood hides nothing.
        let mut counts = HashMap::new();
        findings.sort_by_cached_key(|finding| {
            let count: &mut usize = counts
                .entry((finding.rule.clone(), finding.severity))
                .or_default();
            *count += 1;
            (*count, Reverse(finding.severity))
        });
        findings.truncate(limit);
        findings
            .push(rules::Finding::new("scan/too-many-findings", message).severity(Severity::Info));
        findings.sort_by(by_place);
    }
    findings
}

struct Finisher<'a> {
    cx: &'a Context<'a>,
    mask: &'a Mask,
    /// How often each fingerprint's input has occurred, to tell identical lines apart.
    seen: HashMap<String, usize>,
}

impl Finisher<'_> {
    fn finish(&mut self, found: rules::Finding) -> Option<Finding> {
        let rule = self.cx.settings.catalog.get(&found.rule)?;
        let related = found.related.iter().map(|(location, message)| Related {
            place: self.place(location),
            message: self.shown(message),
        });
        Some(Finding {
            rule: rule.id.clone(),
            category: rule.category,
            severity: found.severity.unwrap_or(rule.severity),
            confidence: found.confidence.unwrap_or(rule.confidence),
            message: self.shown(&found.message),
            help: self.shown_lines(found.help.as_deref().unwrap_or(rule.fix.trim_end())),
            place: self.place(&found.location),
            related: related.collect(),
            label: found.label.as_deref().map(|label| self.shown(label)),
            fingerprint: self.fingerprint(&found),
            fix: found.fix,
        })
    }

    fn shown(&self, text: &str) -> String {
        escape(&shorten(&self.mask.text(text), MAX_MESSAGE_CHARS)).into_owned()
    }

    /// Help may hold corrected text, so its line breaks stay.
    fn shown_lines(&self, text: &str) -> String {
        let masked = self.mask.text(text);
        let clipped = shorten(&masked, 4 * MAX_MESSAGE_CHARS);
        clipped
            .split('\n')
            .map(escape)
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn place(&self, location: &Location) -> Place {
        let Some((span, file)) = location
            .span
            .and_then(|span| Some((span, self.cx.package.file(&location.file)?)))
        else {
            return whole_file(&location.file);
        };
        debug_assert!(
            file.text.get(span.start..span.end).is_some(),
            "{location:?} does not fit its file"
        );
        let start = file.text.floor_char_boundary(span.start);
        let covered = Span::new(start, file.text.floor_char_boundary(span.end).max(start));
        let span = Span::new(
            start,
            start + covered.of(&file.text).trim_end_matches('\n').len(),
        );
        let ((line, column), (end_line, end_column)) =
            (file.position(span.start), file.position(span.end));
        Place {
            file: location.file.clone(),
            line: Some(line),
            column: Some(column),
            end_line: Some(end_line),
            end_column: Some(end_column),
            excerpt: Some(excerpt::at(&file, span, self.mask)),
        }
    }

    /// From the rule, the file and the text of the line, so that edits elsewhere leave it alone.
    fn fingerprint(&mut self, found: &rules::Finding) -> String {
        let Location { file: path, span } = &found.location;
        let anchor = span.and_then(|span| {
            let file = self.cx.package.file(path)?;
            let line = file.line_span(file.line(span.start));
            let near = if line.end - line.start > MAX_FINGERPRINT_BYTES {
                span
            } else {
                line
            };
            Some(shorten(near.of(&file.text).trim(), MAX_FINGERPRINT_BYTES).into_owned())
        });
        let input = format!("{}\0{path}\0{}", found.rule, anchor.unwrap_or_default());
        let count = self.seen.entry(input.clone()).or_default();
        *count += 1;
        hex(&Sha256::digest(format!("{input}\0{count}"))[..16])
    }
}

fn whole_file(file: &str) -> Place {
    Place {
        file: file.to_owned(),
        line: None,
        column: None,
        end_line: None,
        end_column: None,
        excerpt: None,
    }
}

fn masked_json(value: serde_json::Value, mask: &Mask) -> serde_json::Value {
    use serde_json::Value;
    match value {
        Value::String(text) => mask.text(&text).into(),
        Value::Array(items) => items
            .into_iter()
            .map(|item| masked_json(item, mask))
            .collect(),
        Value::Object(members) => members
            .into_iter()
            .map(|(key, item)| (key, masked_json(item, mask)))
            .collect(),
        other => other,
    }
}
