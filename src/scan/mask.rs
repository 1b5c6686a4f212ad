//! Keeps secret values out of every part of a report.
//!
//! Two nets are used: the values that rules have named, and whatever looks like a secret in the
//! very text that is about to be shown. The second holds for files that no rule has read.

use std::collections::HashSet;

use crate::package::SourceFile;
use crate::rules::{sensitive_spans, unquotable_spans};
use crate::span::Span;

const STARS: &str = "****";
/// A secret is known by pieces this long, so that a shortened quote of it is masked too.
const PIECE: usize = 10;
/// In a sentence, a shorter secret is masked only as a whole word.
const MIN_INSIDE_WORD: usize = 6;
/// How far from the shown text a secret, or its name, may start and still be seen.
const MARGIN: usize = 384;
const KEY_BLOCK_MARGIN: usize = 8192;

pub struct Mask {
    pieces: HashSet<Vec<u8>>,
    /// The lengths that occur among the pieces.
    lengths: Vec<usize>,
}

impl Mask {
    pub fn new(secrets: Vec<String>) -> Self {
        let mut pieces = HashSet::new();
        for secret in secrets.iter().map(|secret| secret.trim().as_bytes()) {
            let length = secret.len().clamp(1, PIECE);
            pieces.extend(
                secret
                    .chunks_exact(length)
                    .chain(secret.rchunks(length).take(1))
                    .map(<[u8]>::to_vec),
            );
        }
        let is_used = |length: &usize| pieces.iter().any(|piece: &Vec<u8>| piece.len() == *length);
        let lengths = (1..=PIECE).filter(is_used).collect();
        Self { pieces, lengths }
    }

    pub fn text(&self, text: &str) -> String {
        let mut spans = self.known(text);
        spans.retain(|span| {
            span.end - span.start >= MIN_INSIDE_WORD || whole_word(text, *span) == *span
        });
        spans.extend(unquotable_spans(text));
        starred(text, spans)
    }

    /// A whole file's text, masked as its code frames would be.
    pub fn source(&self, text: &str) -> String {
        starred(text, [self.known(text), sensitive_spans(text)].concat())
    }

    /// The secrets that overlap `window`, in order and apart from each other.
    pub fn spans(&self, file: &SourceFile, window: Span) -> Vec<Span> {
        let widened = |margin: usize| {
            let floor = |offset: usize| file.text.floor_char_boundary(offset);
            Span::new(
                floor(window.start.saturating_sub(margin)),
                floor(window.end + margin),
            )
        };
        let near_key_block = widened(KEY_BLOCK_MARGIN)
            .of(&file.text)
            .contains("PRIVATE KEY");
        let (near, far) = (
            widened(2 * PIECE),
            widened(if near_key_block {
                KEY_BLOCK_MARGIN
            } else {
                MARGIN
            }),
        );
        let known = self
            .known(near.of(&file.text))
            .into_iter()
            .map(|span| span.shifted(near.start));
        let seen = sensitive_spans(far.of(&file.text))
            .into_iter()
            .map(|span| span.shifted(far.start));
        merged(
            known
                .chain(seen)
                .filter(|span| span.overlaps(window))
                .collect(),
        )
    }

    fn known(&self, text: &str) -> Vec<Span> {
        let mut spans = Vec::new();
        for &length in &self.lengths {
            let windows = text.as_bytes().windows(length).enumerate();
            for (start, _) in windows.filter(|(_, piece)| self.pieces.contains(*piece)) {
                let span = Span::new(
                    text.floor_char_boundary(start),
                    text.ceil_char_boundary(start + length),
                );
                spans.push(if length == PIECE {
                    whole_word(text, span)
                } else {
                    span
                });
            }
        }
        spans
    }
}

/// The span grown over the letters and digits beside it, by less than a piece each way.
fn whole_word(text: &str, span: Span) -> Span {
    let (before, after) = (text[..span.start].bytes().rev(), text[span.end..].bytes());
    Span::new(
        span.start
            - before
                .take(PIECE - 1)
                .take_while(u8::is_ascii_alphanumeric)
                .count(),
        span.end
            + after
                .take(PIECE - 1)
                .take_while(u8::is_ascii_alphanumeric)
                .count(),
    )
}

fn starred(text: &str, spans: Vec<Span>) -> String {
    let (mut masked, mut copied) = (String::new(), 0);
    for span in merged(spans) {
        masked.extend([&text[copied..span.start], STARS]);
        copied = span.end;
    }
    masked + &text[copied..]
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort();
    spans.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    const KEY: &str = "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0";

    #[test]
    fn masks_a_secret_whole_or_shortened() {
        let mask = Mask::new(vec![
            KEY.to_owned(),
            "ok".to_owned(),
            "schlüsselwörter".to_owned(),
            String::new(),
        ]);
        assert_eq!(
            mask.text(&format!("a {KEY}, {}… …{}", &KEY[..17], &KEY[15..])),
            "a ****, ****… …****"
        );
        assert_eq!(
            mask.text("a token is ok: schlüsselwörter"),
            "a token is ****: ****"
        );
    }

    #[test]
    fn masks_secrets_that_no_rule_named() {
        let mask = Mask::new(Vec::new());
        assert_eq!(
            mask.text(&format!("GET /?api_key={KEY}&q=1")),
            "GET /?api_key=****&q=1"
        );

        let text =
            format!("-----BEGIN PRIVATE KEY-----\n{KEY}{KEY}\n{KEY}\n-----END PRIVATE KEY-----\n");
        let file = SourceFile::new("key.pem".to_owned(), text.into_bytes(), 0);
        let line = file.line_span(3);
        assert!(mask.spans(&file, line)[0].contains(line));
    }
}
