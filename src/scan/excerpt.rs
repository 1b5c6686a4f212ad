//! Cuts the lines at a finding out of its file, safe to show anywhere.

use super::mask::Mask;
use crate::model::Excerpt;
use crate::package::SourceFile;
use crate::span::Span;
use crate::text::is_unprintable;

const MAX_LINES: usize = 4;
const MAX_HIGHLIGHT_BYTES: usize = 240;
const MAX_CONTEXT_BYTES: usize = 80;

pub(super) fn at(file: &SourceFile, span: Span, mask: &Mask) -> Excerpt {
    let source = &file.text;
    let floor = |offset: usize| source.floor_char_boundary(offset);
    let first = file.line(span.start);
    let last_allowed = file.line_span(first + MAX_LINES - 1).end;
    let end = floor(
        span.end
            .min(last_allowed)
            .min(span.start + MAX_HIGHLIGHT_BYTES),
    )
    .max(span.start);
    let lines = Span::new(
        file.line_span(first).start,
        file.line_span(file.line(end)).end,
    );
    let window = Span::new(
        floor(span.start.saturating_sub(MAX_CONTEXT_BYTES)).max(lines.start),
        floor(end + MAX_CONTEXT_BYTES).min(lines.end),
    );

    let secrets = mask.spans(file, window);
    let mut text = String::from(if window.start > lines.start {
        "…"
    } else {
        ""
    });
    let mut highlight = Span::new(text.len(), text.len());
    for (offset, c) in window.of(source).char_indices() {
        let offset = window.start + offset;
        match secrets
            .iter()
            .find(|secret| (secret.start..secret.end).contains(&offset))
        {
            _ if c == '\n' => text.push(c),
            Some(secret) if offset == secret.start.max(window.start) => text.push_str("****"),
            Some(_) => {}
            None if c == '\t' => text.push_str("    "),
            None if is_unprintable(c) => text.extend(c.escape_unicode()),
            None => text.push(c),
        }
        if offset < span.start {
            highlight.start = text.len();
        }
        if offset < end {
            highlight.end = text.len();
        }
    }
    if window.end < lines.end {
        text.push('…');
    }
    Excerpt { text, highlight }
}
