//! Finds secrets in text: by a service's prefix, by a form of their own, or by the name they are given.
//!
//! No regex is compiled. One pass skips along the text looking for long runs of key characters,
//! and a few literal searches find the secrets that are no such run.

mod forms;
mod names;
mod prefixes;
mod shape;
#[cfg(test)]
mod tests;

pub use names::{Role, role_of};
pub use shape::{is_placeholder, is_random};

use crate::model::Confidence;
use crate::span::Span;
use crate::text::run_start;

const MIN_RUN: usize = 16;
/// Anything longer is data, not a key.
const MAX_KEY: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leak {
    /// The secret's own characters.
    pub span: Span,
    /// With its article, as in "a GitHub token".
    pub kind: &'static str,
    pub confidence: Confidence,
}

impl Leak {
    fn certain(span: Span, kind: &'static str) -> Self {
        Self {
            span,
            kind,
            confidence: Confidence::High,
        }
    }

    fn likely(span: Span, kind: &'static str) -> Self {
        Self {
            span,
            kind,
            confidence: Confidence::Medium,
        }
    }
}

/// The real-looking secrets of a text, in order and apart from each other.
pub fn find(text: &str) -> Vec<Leak> {
    let mut leaks = Vec::new();
    forms::find(text, &mut leaks);
    for run in runs(text) {
        let before = leaks.len();
        prefixes::find(text, run, &mut leaks);
        if leaks.len() == before {
            leaks.extend(named(text, run));
        }
    }
    leaks.sort_by_key(|leak| (leak.span.start, std::cmp::Reverse(leak.confidence)));
    leaks.dedup_by(|later, earlier| later.span.overlaps(earlier.span));
    leaks
}

/// What a message must not quote: the leaks, and credentials in addresses and flags, however weak.
pub fn unquotable_spans(text: &str) -> Vec<Span> {
    let leaks = find(text).into_iter().map(|leak| leak.span);
    let weak =
        forms::in_addresses_and_flags(text).filter(|span| !shape::is_reference(span.of(text)));
    leaks.chain(weak).collect()
}

/// What source text must not show: the same, and any literal under a secret's name.
pub fn sensitive_spans(text: &str) -> Vec<Span> {
    let mut spans = unquotable_spans(text);
    let mut read_to = 0;
    for operator in memchr::memchr2_iter(b':', b'=', text.as_bytes()) {
        if operator >= read_to
            && let Some(role) = names::assigned_role(text, operator)
            && let Some(value) = forms::literal_after(text, operator)
        {
            // A bare word may be the next name, as in `auth: {token: "…"}`.
            if value.is_quoted {
                read_to = value.span.end;
            }
            let content = value.span.of(text);
            let is_weak_key =
                content.len() >= 8 && content.bytes().any(|byte| byte.is_ascii_digit());
            let is_literal = value.is_quoted && role != Role::OtherKey
                || is_weak_key && !content.contains(['(', '[']);
            if is_literal && !shape::is_reference(content) {
                spans.push(value.span);
            }
        }
    }
    spans
}

const IS_KEY_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'+' | b'/' | b'.' | b'~');
        byte += 1;
    }
    table
};

/// The runs of at least `MIN_RUN` key characters.
fn runs(text: &str) -> impl Iterator<Item = Span> {
    let bytes = text.as_bytes();
    let is_gap = |byte: &u8| !IS_KEY_BYTE[usize::from(*byte)];
    let mut start = 0;
    std::iter::from_fn(move || {
        start = run_start::<MIN_RUN>(bytes, start, &IS_KEY_BYTE)?;
        let rest = &bytes[start + MIN_RUN..];
        let end = start + MIN_RUN + rest.iter().position(is_gap).unwrap_or(rest.len());
        // The `n` of `\n` and the `-` of `${KEY:-…}` belong to what came before.
        let is_glued = bytes[start] == b'-' || start > 0 && bytes[start - 1] == b'\\';
        let run = Span::new(start + usize::from(is_glued), end);
        start = end;
        Some(run)
    })
}

/// A random-looking run that is given a secret's name.
fn named(text: &str, run: Span) -> Option<Leak> {
    let whole = run.of(text);
    let value = whole.trim_end_matches('.');
    if value.len() > MAX_KEY || !shape::is_random(value) {
        return None;
    }
    let role = names::role_before(text, run.start)?;
    let after = &text[run.end..];
    let is_cut = whole.ends_with("..") || after.starts_with(['…', '*', '(']);
    if is_cut || is_placeholder(value) || shape::is_public(value, role) {
        return None;
    }
    let padding = after
        .bytes()
        .take(2)
        .take_while(|&byte| byte == b'=')
        .count();
    let span = Span::new(run.start, run.start + value.len() + padding);
    Some(Leak::likely(span, role.kind()))
}
