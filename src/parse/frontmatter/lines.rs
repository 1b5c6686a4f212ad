//! The host's line reader, which runs beside its YAML parser and sometimes overrules it.

use super::javascript::{is_space, trim};
use super::{Field, Reader};
use crate::span::Span;

/// Each line of `range`, without its break.
pub fn spans(text: &str, range: Span) -> impl Iterator<Item = Span> {
    range.of(text).split('\n').scan(range.start, |start, line| {
        let span = Span::new(*start, *start + line.len());
        *start = span.end + 1;
        Some(span)
    })
}

/// The line that holds `offset`, without its break.
pub fn around(text: &str, offset: usize) -> Span {
    let (before, after) = text.as_bytes().split_at(offset);
    Span::new(
        memchr::memrchr(b'\n', before).map_or(0, |at| at + 1),
        offset + memchr::memchr(b'\n', after).unwrap_or(after.len()),
    )
}

pub fn trimmed(text: &str, span: Span) -> Span {
    let start = span.end - span.of(text).trim_start_matches(is_space).len();
    Span::new(start, start + trim(span.of(text)).len())
}

/// Without one pair of matching outer quotes.
pub fn unquoted(value: &str) -> &str {
    match value.as_bytes() {
        [b'"' | b'\''] => "",
        [b'"', .., b'"'] | [b'\'', .., b'\''] => &value[1..value.len() - 1],
        _ => value,
    }
}

/// The host's patterns stop at a Unicode line separator in a value.
pub(super) fn is_one_line(value: &str) -> bool {
    !value
        .trim_start_matches(is_space)
        .contains(['\u{2028}', '\u{2029}'])
}

/// The key and the trimmed value of a `key: value` line.
pub fn entry(text: &str, line: Span) -> Option<(Span, Span)> {
    let is_key_byte = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    let length = line.of(text).bytes().take_while(is_key_byte).count();
    let rest = line.of(text)[length..]
        .strip_prefix(':')
        .filter(|_| length > 0)?;
    if !is_one_line(rest) {
        return None;
    }
    let key = Span::new(line.start, line.start + length);
    Some((key, trimmed(text, Span::new(key.end + 1, line.end))))
}

/// In source order, repeated keys included.
pub(super) fn read(text: &str, block: Span) -> Vec<Field> {
    let is_indented = |line: &Span| line.of(text).starts_with([' ', '\t']);
    let mut lines = spans(text, block).peekable();
    let mut fields = Vec::new();
    while let Some(line) = lines.next() {
        let Some((key_span, mut span)) = entry(text, line) else {
            continue;
        };
        let mut value = unquoted(span.of(text));
        if span.start == span.end && lines.peek().is_some_and(is_indented) {
            while let Some(more) = lines.next_if(|line| line.start == line.end || is_indented(line))
            {
                span.end = more.end;
            }
            span = trimmed(text, span);
            value = span.of(text);
        }
        if !value.is_empty() {
            fields.push(Field {
                key: key_span.of(text).to_owned(),
                key_span,
                span,
                text: value.to_owned(),
                reader: Reader::Lines,
            });
        }
    }
    fields
}
