//! Small string helpers that every stage shares.

use std::borrow::Cow;
use std::fmt::Write;

/// Whether a character can move the cursor, reorder text or hide from a reader.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c,
            '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{115F}' | '\u{1160}' | '\u{180E}' | '\u{3164}'
            | '\u{FEFF}' | '\u{FFA0}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' | '\u{FFF9}'..='\u{FFFB}' | '\u{E0000}'..='\u{E0FFF}')
}

/// Scanned text made safe to print on one line: unprintable characters become `\u{…}`.
pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::with_capacity(text.len() + 16);
    for c in text.chars() {
        match c {
            '\n' => escaped.push_str("\\n"),
            '\t' => escaped.push_str("\\t"),
            c if is_unprintable(c) => escaped.extend(c.escape_unicode()),
            c => escaped.push(c),
        }
    }
    Cow::Owned(escaped)
}

/// At most `max` characters, with an ellipsis where the rest was.
pub fn shorten(text: &str, max: usize) -> Cow<'_, str> {
    match text.char_indices().nth(max) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// The candidate that `word` most likely misspells, if any is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    let tolerance = (length / 4).clamp(1, 3);
    let word = word.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerance)
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Where, from `start` on, the first run of `N` bytes that `alphabet` holds begins. `N` is at most 32.
pub fn run_start<const N: usize>(
    bytes: &[u8],
    mut start: usize,
    alphabet: &[bool; 256],
) -> Option<usize> {
    loop {
        let window = bytes.get(start..)?.first_chunk::<N>()?;
        // A mask, because a branch on each byte would be mispredicted in every window.
        let gaps = window.iter().fold(0_u32, |gaps, &byte| {
            gaps << 1 | u32::from(!alphabet[usize::from(byte)])
        });
        if gaps == 0 {
            return Some(start);
        }
        start += N - gaps.trailing_zeros() as usize;
    }
}

/// `512 bytes`, `1.5 KB`, `200 MB`, in units of 1,024.
pub fn byte_size(bytes: u64) -> String {
    let units = [(1 << 30, "GB"), (1 << 20, "MB"), (1 << 10, "KB")];
    match units.into_iter().find(|&(unit, _)| bytes >= unit) {
        Some((unit, name)) => format!(
            "{} {name}",
            (bytes as f64 * 10.0 / unit as f64).round() / 10.0
        ),
        None => counted(bytes as usize, "byte"),
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_terminal_controls_and_bidi() {
        assert_eq!(escape("a\u{1b}[2J\u{202e}é\n"), "a\\u{1b}[2J\\u{202e}é\\n");
    }

    #[test]
    fn suggests_only_close_words() {
        assert_eq!(
            nearest("descripton", ["name", "description"]),
            Some("description")
        );
        assert_eq!(nearest("version", ["name", "description"]), None);
    }
}
