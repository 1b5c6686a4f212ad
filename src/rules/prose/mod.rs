//! What a package's words tell the agent and the user to do, and what it hides from them.

mod hidden;
mod injection;
mod prerequisite;
mod reading;
mod remote;
mod risky;
mod worm;

use std::collections::HashMap;

use reading::Reading;

use super::{Context, Finding};
use crate::facts::prose::Prose;
use crate::model::Severity;
use crate::package::{Language, SourceFile};

/// One file repeats itself; more findings of one rule add nothing.
const MAX_PER_RULE_AND_FILE: usize = 5;

pub(super) fn check(cx: &Context) {
    // A package states a risk many times over, and the user needs telling once.
    let mut warned = Vec::new();
    let mut files: Vec<_> = cx.package.files.iter().collect();
    files.sort_by_key(|file| !crate::package::is_skill_file(file.name()));
    for file in files {
        let mut counts: HashMap<_, usize> = HashMap::new();
        for finding in check_file(cx, file) {
            if finding.rule.starts_with("prose/") && finding.severity == Some(Severity::Warning) {
                if warned.contains(&finding.rule) {
                    continue;
                }
                warned.push(finding.rule.clone());
            }
            let count = counts
                .entry((finding.rule.clone(), finding.severity))
                .or_default();
            *count += 1;
            if *count <= MAX_PER_RULE_AND_FILE {
                cx.report(finding);
            }
        }
    }
}

fn check_file(cx: &Context, file: &SourceFile) -> Vec<Finding> {
    let is_document = matches!(file.language, Language::Markdown | Language::Text);
    let markdown = is_document.then(|| cx.documents.markdown(file));
    let prose = match &markdown {
        Some(markdown) => Prose::of_markdown(&file.text, markdown),
        None => Prose::of_code(&file.text, file.language),
    };
    let reading = Reading {
        prose: &prose,
        file: &file.path,
        is_hidden: false,
    };
    let mut findings = judge(&reading);
    hidden::check(file, markdown.as_deref(), &reading, &mut findings);
    findings
}

/// Runs every rule over sentences. Where two rules point at one sentence, the graver one speaks.
fn judge(reading: &Reading) -> Vec<Finding> {
    let mut findings = Vec::new();
    for rule in [
        prerequisite::check,
        worm::check,
        injection::check,
        remote::check,
        risky::check,
    ] {
        rule(reading, &mut findings);
    }
    findings.sort_by_key(|finding| (finding.location.span, std::cmp::Reverse(finding.severity)));
    findings.dedup_by_key(|finding| finding.location.span);
    findings
}
