//! Scripts that no person can read.

use crate::model::Severity;
use crate::package::{Language, SourceFile};
use crate::rules::{Context, Finding};
use crate::span::Span;

const MIN_LINE_BYTES: usize = 5_000;
/// Statements in a long line, which tell code from embedded data.
const MIN_STATEMENTS: usize = 100;

pub(super) fn check(cx: &Context) {
    let is_javascript = |file: &SourceFile| {
        matches!(
            file.language,
            Language::JavaScript | Language::TypeScript | Language::Tsx
        )
    };
    let scripts = cx
        .package
        .files
        .iter()
        .filter(|file| is_javascript(file) && !file.path.contains("node_modules/"));
    let (minified, readable): (Vec<_>, Vec<_>) = scripts
        .map(|file| (file, dense_line(&file.text)))
        .partition(|(_, line)| line.is_some());
    for (file, line) in minified {
        let start = line.unwrap_or_default();
        let finding = match readable.is_empty() {
            true => Finding::new(
                "code/minified",
                "This script is minified, and the package holds no readable source for it.",
            ),
            false => {
                Finding::new("code/minified", "This script is minified.").severity(Severity::Info)
            }
        };
        cx.report(finding.at(&file.path, Span::new(start, start + 40)));
    }
}

/// Where the first long line of packed statements starts.
fn dense_line(text: &str) -> Option<usize> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text.as_bytes())
        .chain([text.len()])
        .find_map(|end| {
            let line_start = std::mem::replace(&mut start, end + 1);
            let line = &text.as_bytes()[line_start..end];
            (line.len() > MIN_LINE_BYTES
                && memchr::memchr_iter(b';', line).count() > MIN_STATEMENTS)
                .then_some(line_start)
        })
}
