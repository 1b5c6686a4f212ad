//! Files whose lines or nesting go far beyond those of real packages.

use super::{Context, Finding};
use crate::model::Severity;
use crate::package::{Language, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::parse::markdown;
use crate::span::Span;

const MAX_LINE_BYTES: usize = 1_500_000;

pub(super) fn check(cx: &Context) {
    for file in &cx.package.files {
        let findings = [long_line(file), deep_nesting(cx, file)];
        findings.into_iter().flatten().for_each(|f| cx.report(f));
    }
}

fn long_line(file: &SourceFile) -> Option<Finding> {
    if file.text.len() <= MAX_LINE_BYTES {
        return None;
    }
    let line = (1..=file.line(file.text.len()))
        .map(|line| file.line_span(line))
        .find(|line| line.end - line.start > MAX_LINE_BYTES)?;
    let message = format!(
        "This line has {} bytes, more than a person can review.",
        line.end - line.start
    );
    // Source maps, notebooks and cached replies are written as one line.
    let severity = match file.language == Language::Markdown || file.language.is_script() {
        true => Severity::Warning,
        false => Severity::Info,
    };
    let finding = Finding::new("files/unwieldy", message).severity(severity);
    Some(finding.at(&file.path, character_at(file, line.start)))
}

fn deep_nesting(cx: &Context, file: &SourceFile) -> Option<Finding> {
    let (finding, offset) = match file.language {
        Language::Markdown => {
            let offset = cx.documents.markdown(file).too_deep?;
            let message = format!(
                "Quotations or lists nest over {} deep here, more than a reviewer's tools will show.",
                markdown::MAX_DEPTH
            );
            (Finding::new("files/unwieldy", message), offset)
        }
        Language::Json => {
            let offset = json::too_deep(&file.text)?;
            // Broken JSON is searched line by line, at any depth.
            if is_told(cx, file) || json::parse(&file.text, Dialect::Json5).is_err() {
                return None;
            }
            let message = format!(
                "Values nest over {} deep here, and the deeper ones were not searched for commands.",
                json::MAX_DEPTH
            );
            let finding = Finding::new("scan/analysis-limit", message);
            (finding.help("Flatten the data, or leave it out."), offset)
        }
        _ => return None,
    };
    Some(finding.at(&file.path, character_at(file, offset)))
}

/// Configs, plans and manifests have a rule of their own for this.
fn is_told(cx: &Context, file: &SourceFile) -> bool {
    let findings = &cx.notes.borrow().findings;
    findings
        .iter()
        .any(|finding| finding.rule == "config/too-complex" && finding.location.file == file.path)
}

fn character_at(file: &SourceFile, offset: usize) -> Span {
    Span::new(offset, file.text.ceil_char_boundary(offset + 1))
}
