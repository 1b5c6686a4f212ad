//! Backslash escapes, as the C family of languages writes them.

use crate::facts::ir::{Expr, Kind};
use crate::span::Span;

/// The text that `raw` stands for, and whether escapes spell letters that need none.
pub fn unescape(raw: &str) -> (String, bool) {
    let (mut text, mut rest, mut disguised) = (String::with_capacity(raw.len()), raw, false);
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        if let Some((c, length)) = numeric(after) {
            disguised |= c.is_ascii_alphabetic();
            text.push(c);
            rest = &after[length..];
            continue;
        }
        let mut chars = after.chars();
        match chars.next() {
            Some('n' | 'r') => text.push('\n'),
            Some('t') => text.push('\t'),
            Some('\n') | None => {}
            Some(c) if c.is_alphanumeric() || c == '.' => text.extend(['\\', c]),
            Some(c) => text.push(c),
        }
        rest = chars.as_str();
    }
    text.push_str(rest);
    (text, disguised)
}

/// `x41`, `u0041`, `u{41}` or `101` at the start of `text`, with its length.
fn numeric(text: &str) -> Option<(char, usize)> {
    let (digits, radix, length) = match text.as_bytes() {
        [b'u', b'{', rest @ ..] => {
            let close = rest.iter().take(9).position(|&byte| byte == b'}')?;
            (text.get(2..2 + close)?, 16, close + 3)
        }
        [b'x', ..] => (text.get(1..3)?, 16, 3),
        [b'u', ..] => (text.get(1..5)?, 16, 5),
        [b'U', ..] => (text.get(1..9)?, 16, 9),
        [b'0'..=b'3', ..] => (text.get(..3)?, 8, 3),
        _ => return None,
    };
    Some((
        char::from_u32(u32::from_str_radix(digits, radix).ok()?)?,
        length,
    ))
}

/// A string literal's content.
pub fn literal(raw: &str, span: Span) -> Expr {
    if !raw.contains('\\') {
        return Expr::text(raw, span);
    }
    match unescape(raw) {
        (text, true) => Kind::Escaped(text.into()).at(span),
        (text, false) => Expr::text(&text, span),
    }
}

/// A template: the text of `inner`, with `parts` in place of the ranges that they cover.
pub fn template(
    source: &str,
    inner: Span,
    parts: impl Iterator<Item = Expr>,
    plain: fn(&str, Span) -> Expr,
    span: Span,
) -> Expr {
    let (mut pieces, mut at) = (Vec::new(), inner.start);
    for part in parts {
        if part.span.start > at {
            pieces.push(plain(Span::new(at, part.span.start).of(source), span));
        }
        at = part.span.end;
        pieces.push(part);
    }
    if at < inner.end {
        pieces.push(plain(Span::new(at, inner.end).of(source), span));
    }
    Expr::concat(pieces, span)
}
