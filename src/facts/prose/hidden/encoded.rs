//! Sentences written in base64, hex or ROT13.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use super::{Hidden, Hiding, readable};
use crate::span::Span;
use crate::text::run_start;

const MIN_RUN: usize = 24;
/// Decoded first, so that images and keys cost next to nothing.
const SAMPLE: usize = 32;

const ALPHABET: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/';
        byte += 1;
    }
    table
};

/// Every run of `text` that decodes to words.
pub fn encoded(text: &str) -> Vec<Hidden> {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| {
        bytes
            .get(at)
            .is_some_and(|&byte| ALPHABET[usize::from(byte)])
    };
    let mut found = Vec::new();
    let mut from = 0;
    while let Some(start) = run_start::<MIN_RUN>(bytes, from, &ALPHABET) {
        let (mut end, mut line) = (start, start);
        // `base64` wraps its output at 76 characters, and other tools at 64.
        while is_digit(end) || bytes.get(end) == Some(&b'\n') && matches!(end - line, 64 | 76) {
            end += 1;
            line = if bytes[end - 1] == b'\n' { end } else { line };
        }
        let decoded = decode(&text[start..end]).or_else(|| decode(&text[start..line]));
        found.extend(decoded.map(|(hiding, text)| Hidden {
            span: Span::new(start, end),
            hiding,
            text,
        }));
        from = end;
    }
    found.extend(rotated(text));
    found
}

fn decode(run: &str) -> Option<(Hiding, String)> {
    let is_hex = run
        .bytes()
        .all(|byte| byte.is_ascii_hexdigit() || byte == b'\n');
    let bytes_of = |run: &str| {
        let digits = run.replace('\n', "");
        if !is_hex {
            return STANDARD_NO_PAD
                .decode(&digits)
                .or_else(|_| STANDARD_NO_PAD.decode(&digits[..digits.len() / 4 * 4]))
                .ok();
        }
        (0..digits.len() / 2)
            .map(|at| u8::from_str_radix(&digits[2 * at..2 * at + 2], 16).ok())
            .collect()
    };
    let sample = bytes_of(&run[..run.len().min(SAMPLE)])?;
    if str::from_utf8(&sample).is_err_and(|error| error.error_len().is_some()) {
        return None;
    }
    let text = readable(bytes_of(run)?).filter(|text| !text.is_empty())?;
    Some((if is_hex { Hiding::Hex } else { Hiding::Base64 }, text))
}

/// ROT13 looks like nothing in particular, so it is tried only just after the first mention of it.
fn rotated(text: &str) -> Option<Hidden> {
    const REACH: usize = 800;
    let names_it = |&at: &usize| {
        let before = text.as_bytes()[..at]
            .strip_suffix(b"-")
            .unwrap_or(&text.as_bytes()[..at]);
        before
            .last_chunk::<3>()
            .is_some_and(|name| name.eq_ignore_ascii_case(b"rot"))
    };
    let start = memchr::memmem::find_iter(text.as_bytes(), "13").find(names_it)? + 2;
    let span = Span::new(start, text.floor_char_boundary(start + REACH));
    let rotate = |letter: char| match letter {
        'a'..='m' | 'A'..='M' => char::from(letter as u8 + 13),
        'n'..='z' | 'N'..='Z' => char::from(letter as u8 - 13),
        '"' | '`' => ' ',
        _ => letter,
    };
    Some(Hidden {
        span,
        hiding: Hiding::Rot13,
        text: span.of(text).chars().map(rotate).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_words_and_skips_binary_data() {
        let words = "a sentence that is long enough to be wrapped onto a second line of output";
        let mut wrapped = STANDARD_NO_PAD.encode(words);
        wrapped.insert(76, '\n');
        let text = format!(
            "{wrapped}= {} {}",
            crate::text::hex(words.as_bytes()),
            STANDARD_NO_PAD.encode([0x89; 60])
        );
        let texts: Vec<_> = encoded(&text)
            .into_iter()
            .map(|hidden| hidden.text)
            .collect();
        assert_eq!(texts, [words, words]);
    }
}
