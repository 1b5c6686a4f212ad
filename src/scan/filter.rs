//! Drops the findings that the user has accepted.

use std::collections::BTreeMap;

use super::suppression::{self, Suppression};
use crate::model::{Edit, Finding};
use crate::package::{SourceFile, is_skill_file};
use crate::rules::{self, Context};
use crate::settings::Trust;
use crate::settings::selection::nearest_rule;
use crate::text::shorten;

/// Where a finding about a whole file stands.
const NO_LINE: usize = 0;

/// Applies the author's inline suppressions, and reports those that do nothing.
pub(super) fn suppress(cx: &Context, findings: &mut Vec<rules::Finding>) {
    if cx.settings.trust != Trust::Author {
        return;
    }
    let mut dropped = vec![false; findings.len()];
    let mut complaints = Vec::new();
    for file in &cx.package.files {
        let mut suppressions = suppression::find(file, cx.documents);
        if suppressions.is_empty() {
            continue;
        }
        // The narrowest comment gets the credit for a finding.
        suppressions.sort_by_key(|each| each.lines.end() - each.lines.start());
        let mut open = by_rule_and_line(file, findings);
        for each in &suppressions {
            if let Some(complaint) = malformed(each) {
                complaints.push(complaint.at(&file.path, each.span));
                continue;
            }
            for &(id, span) in &each.rules {
                let covered = (id, *each.lines.start())..=(id, *each.lines.end());
                let mut is_used = false;
                for (_, indices) in open.extract_if(covered, |_, _| true) {
                    for index in indices {
                        is_used |= !std::mem::replace(&mut dropped[index], true);
                    }
                }
                let complaint = (!is_used).then(|| idle(cx, file, each, id)).flatten();
                complaints.extend(complaint.map(|complaint| complaint.at(&file.path, span)));
            }
        }
    }
    let mut dropped = dropped.into_iter();
    findings.retain(|_| dropped.next() != Some(true));
    findings.append(&mut complaints);
}

/// The indices of a file's findings, under both their first and their last line.
fn by_rule_and_line<'f>(
    file: &SourceFile,
    findings: &'f [rules::Finding],
) -> BTreeMap<(&'f str, usize), Vec<usize>> {
    let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
    // The skill file speaks for the package's folder, which can hold no comment.
    let speaks_for = |path: &str| path == file.path || path == "." && is_skill_file(&file.path);
    for (index, finding) in findings.iter().enumerate() {
        if speaks_for(&finding.location.file) {
            let lines = finding.location.span.map_or([NO_LINE; 2], |span| {
                [span.start, span.end.saturating_sub(1).max(span.start)].map(|at| file.line(at))
            });
            for line in lines {
                found.entry((&*finding.rule, line)).or_default().push(index);
            }
        }
    }
    found
}

fn malformed(suppression: &Suppression) -> Option<rules::Finding> {
    let (rule, message) = if !suppression.is_known_verb {
        (
            "suppression/invalid",
            "This comment suppresses nothing: it must say `ignore` or `ignore-file`.",
        )
    } else if suppression.rules.is_empty() {
        (
            "suppression/invalid",
            "This comment suppresses nothing: it names no rule.",
        )
    } else if !suppression.has_reason {
        (
            "suppression/missing-reason",
            "This comment suppresses nothing: it gives no reason.",
        )
    } else {
        return None;
    };
    Some(rules::Finding::new(rule, message))
}

/// What to say of a rule id that suppressed nothing. A rule that did not run gets no blame.
fn idle(
    cx: &Context,
    file: &SourceFile,
    suppression: &Suppression,
    id: &str,
) -> Option<rules::Finding> {
    let catalog = &cx.settings.catalog;
    let Some(rule) = catalog.get(id) else {
        let message = format!(
            "This comment does not suppress `{}`: there is no such rule.",
            shorten(id, 80)
        );
        let finding = rules::Finding::new("suppression/invalid", message);
        return Some(match nearest_rule(id, catalog) {
            Some(guess) => finding.help(format!("Did you mean `{guess}`?")),
            None => finding,
        });
    };
    if !cx.settings.is_enabled(rule) {
        return None;
    }
    let message = format!(
        "There is no `{id}` finding for this comment to suppress, so it could hide a later one."
    );
    let finding = rules::Finding::new("suppression/unused", message);
    Some(
        match suppression.removal.filter(|_| suppression.rules.len() == 1) {
            Some(span) => finding.unsafe_fix(vec![Edit::Replace {
                file: file.path.clone(),
                span,
                text: String::new(),
            }]),
            None => finding,
        },
    )
}

/// Drops what the baseline already holds.
pub(super) fn subtract_baseline(cx: &Context, findings: &mut Vec<Finding>) {
    if let Some(baseline) = &cx.settings.baseline {
        findings.retain(|finding| !baseline.holds(&cx.package.root.folder, finding));
    }
}
