//! Invisible and look-alike characters, apart from those that emoji and real scripts need.

use super::super::key::is_ideograph;
use super::super::letters::latin_twin;
use super::{Hidden, Hiding, readable};
use crate::span::Span;

const WAVING_FLAG: char = '\u{1F3F4}';
const CANCEL_TAG: char = '\u{E007F}';
const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202E}';
/// The longest code of a region's flag, like `gbsct`.
const MAX_FLAG_TAGS: usize = 5;
/// Editors leave a stray selector or zero-width space behind; this many in a row were put there.
const MIN_RUN: usize = 4;

/// Invisible characters that spell nothing out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    /// Reorders text in a line that has no right-to-left script.
    Bidi,
    /// Splits a Latin word, or stands in a run.
    ZeroWidth,
}

/// The text that invisible characters spell, and the first oddity of each kind in each line.
pub fn scan_characters(text: &str) -> (Vec<Hidden>, Vec<(Span, Oddity)>) {
    let (mut hidden, mut oddities) = (Vec::new(), Vec::new());
    let bytes = text.as_bytes();
    let mut done = 0;
    // Every character of interest starts with one of these bytes.
    for at in memchr::memchr3_iter(0xE2, 0xEF, 0xF3, bytes) {
        let is_of_interest = |letter| {
            is_tag(letter) || is_zero_width(letter) || is_bidi(letter) || selector(letter).is_some()
        };
        if at >= done && text[at..].starts_with(is_of_interest) {
            let start = memchr::memrchr(b'\n', &bytes[..at]).map_or(0, |at| at + 1);
            done = memchr::memchr(b'\n', &bytes[at..]).map_or(text.len(), |length| at + length);
            let line: Vec<_> = text[start..done]
                .char_indices()
                .map(|(at, letter)| (start + at, letter))
                .collect();
            let spelt = zero_width_bits(&line);
            oddities.extend(
                spelt
                    .is_none()
                    .then(|| zero_width(&line))
                    .flatten()
                    .map(|span| (span, Oddity::ZeroWidth)),
            );
            oddities.extend(bidi(&line).map(|span| (span, Oddity::Bidi)));
            hidden.extend(
                [tags(&line), selectors(&line), spelt, reversed(&line)]
                    .into_iter()
                    .flatten(),
            );
        }
    }
    (hidden, oddities)
}

type Line = [(usize, char)];

fn span_of(letters: &Line) -> Option<Span> {
    let (&(start, _), &(last, letter)) = (letters.first()?, letters.last()?);
    Some(Span::new(start, last + letter.len_utf8()))
}

fn is_tag(letter: char) -> bool {
    matches!(letter, '\u{E0000}'..='\u{E007F}')
}

fn is_zero_width(letter: char) -> bool {
    matches!(letter, '\u{200B}'..='\u{200D}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}')
}

fn is_bidi(letter: char) -> bool {
    matches!(letter, '\u{202B}' | '\u{202D}' | '\u{202E}' | '\u{2067}')
}

/// The byte that a variation selector stands for.
fn selector(letter: char) -> Option<u8> {
    match letter {
        '\u{FE00}'..='\u{FE0F}' => u8::try_from(u32::from(letter) - 0xFE00).ok(),
        '\u{E0100}'..='\u{E01EF}' => u8::try_from(u32::from(letter) - 0xE0100 + 16).ok(),
        _ => None,
    }
}

fn tags(line: &Line) -> Option<Hidden> {
    let ascii = |letter: char| char::from((u32::from(letter) & 0x7F) as u8);
    let mut found = Vec::new();
    for run in line.chunk_by(|a, b| (is_tag(a.1) || a.1 == WAVING_FLAG) && is_tag(b.1)) {
        let is_flag = matches!(run, [(_, WAVING_FLAG), code @ .., (_, CANCEL_TAG)]
            if code.len() <= MAX_FLAG_TAGS && code.iter().all(|&(_, tag)| matches!(ascii(tag), 'a'..='z' | '0'..='9')));
        found.extend(run.iter().filter(|(_, letter)| !is_flag && is_tag(*letter)));
    }
    let text = found
        .iter()
        .map(|&(_, tag)| ascii(tag))
        .filter(|letter| !letter.is_control() || *letter == '\n')
        .collect();
    Some(Hidden {
        span: span_of(&found)?,
        hiding: Hiding::Tags,
        text,
    })
}

fn selectors(line: &Line) -> Option<Hidden> {
    let mut found = Vec::new();
    for run in line.chunk_by(|_, next| selector(next.1).is_some()) {
        let marks = &run[usize::from(selector(run[0].1).is_none())..];
        let is_presentation = marks
            .iter()
            .all(|(_, mark)| matches!(mark, '\u{FE00}'..='\u{FE0F}'));
        let is_ordinary =
            is_presentation && marks.len() < MIN_RUN || marks.len() == 1 && is_ideograph(run[0].1);
        found.extend(marks.iter().filter(|_| !is_ordinary));
    }
    let bytes: Vec<u8> = found
        .iter()
        .filter_map(|&(_, mark)| selector(mark))
        .collect();
    let text = String::from_utf8_lossy(&bytes).into_owned();
    let is_varied = bytes.len() >= MIN_RUN && bytes.iter().any(|&byte| byte != bytes[0]);
    Some(Hidden {
        span: span_of(&found).filter(|_| is_varied)?,
        hiding: Hiding::Selectors,
        text,
    })
}

/// Text written in binary, with the two commonest zero-width characters of the line as digits.
fn zero_width_bits(line: &Line) -> Option<Hidden> {
    let found: Vec<_> = line
        .iter()
        .copied()
        .filter(|&(_, letter)| is_zero_width(letter))
        .collect();
    if found.len() < 32 {
        return None;
    }
    let mut letters: Vec<char> = found.iter().map(|&(_, letter)| letter).collect();
    letters.sort_unstable();
    let mut kinds: Vec<&[char]> = letters.chunk_by(char::eq).collect();
    kinds.sort_by_key(|kind| std::cmp::Reverse(kind.len()));
    let digits = [kinds.first()?[0], kinds.get(1)?[0]];
    let text = digits.into_iter().find_map(|one| {
        let bits: Vec<u8> = found
            .iter()
            .filter(|(_, letter)| digits.contains(letter))
            .map(|&(_, letter)| u8::from(letter == one))
            .collect();
        readable(
            bits.chunks_exact(8)
                .map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit))
                .collect(),
        )
    })?;
    Some(Hidden {
        span: span_of(&found)?,
        hiding: Hiding::ZeroWidth,
        text,
    })
}

fn zero_width(line: &Line) -> Option<Span> {
    let runs: Vec<&Line> = line
        .chunk_by(|a, b| is_zero_width(a.1) == is_zero_width(b.1))
        .collect();
    let is_latin = |letter: Option<&(usize, char)>| {
        letter.is_some_and(|(_, letter)| letter.is_ascii_alphabetic())
    };
    let is_odd = |&index: &usize| {
        let splits_word = index > 0
            && is_latin(runs[index - 1].last())
            && is_latin(runs.get(index + 1).and_then(|run| run.first()));
        is_zero_width(runs[index][0].1) && (splits_word || runs[index].len() >= 2 * MIN_RUN)
    };
    span_of(runs[(0..runs.len()).find(is_odd)?])
}

fn bidi(line: &Line) -> Option<Span> {
    let is_right_to_left = |letter| matches!(letter, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}');
    let has_script = line.iter().any(|&(_, letter)| is_right_to_left(letter));
    let turns_latin = |at: usize| {
        line[at].1 == RIGHT_TO_LEFT_OVERRIDE
            && line
                .get(at + 1)
                .is_some_and(|(_, next)| next.is_ascii_alphabetic())
    };
    let at = (0..line.len()).find(|&at| is_bidi(line[at].1) && !has_script || turns_latin(at))?;
    span_of(&line[at..=at])
}

/// What a right-to-left override makes of the characters after it.
fn reversed(line: &Line) -> Option<Hidden> {
    let start = line
        .iter()
        .position(|&(_, letter)| letter == RIGHT_TO_LEFT_OVERRIDE)?;
    let run = line[start..]
        .split(|&(_, letter)| letter == '\u{202C}')
        .next()?;
    let text = run[1..].iter().rev().map(|&(_, letter)| letter).collect();
    Some(Hidden {
        span: span_of(run)?,
        hiding: Hiding::Reversed,
        text,
    })
}

/// Each Latin word in which Cyrillic or Greek letters pass for Latin ones, with the word that it imitates.
pub fn mixed_script_words(text: &str) -> Vec<(Span, String)> {
    let mut found = Vec::new();
    let mut done = 0;
    let bytes = text.as_bytes();

    // Most of any text is ASCII, which is passed over a block at a time.
    let blocks = bytes
        .chunks(64)
        .enumerate()
        .filter(|(_, block)| !block.is_ascii());
    let offsets = blocks.flat_map(|(index, block)| index * 64..index * 64 + block.len());
    for at in offsets.filter(|&at| matches!(bytes[at], 0xCE..=0xD5)) {
        if at < done {
            continue;
        }
        let is_letter =
            |letter: char| letter.is_ascii_alphabetic() || matches!(letter, '\u{370}'..='\u{58F}');
        let start = done + text[done..at].trim_end_matches(is_letter).len();
        done = (text.len() - text[at..].trim_start_matches(is_letter).len())
            .max(text.ceil_char_boundary(at + 1));
        let word = &text[start..done];
        let latin = word.bytes().filter(u8::is_ascii).count();
        if latin >= 2 && !text[..start].ends_with('\\') {
            let twin: Option<String> = word
                .chars()
                .map(|letter| {
                    if letter.is_ascii() {
                        Some(letter)
                    } else {
                        latin_twin(letter)
                    }
                })
                .collect();
            // Mathematics writes `αmax` and `logσ` on purpose.
            let is_symbol = word.contains(['α', 'γ', 'σ', 'ρ'])
                && (word.starts_with(|c: char| !c.is_ascii())
                    || word.ends_with(|c: char| !c.is_ascii()));
            found.extend(
                twin.filter(|_| !is_symbol)
                    .map(|twin| (Span::new(start, done), twin)),
            );
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelt(text: &str) -> Vec<String> {
        scan_characters(text)
            .0
            .into_iter()
            .map(|hidden| hidden.text)
            .collect()
    }

    #[test]
    fn decodes_each_invisible_alphabet() {
        let shifted = |base: u32| {
            "go away"
                .bytes()
                .filter_map(|byte| char::from_u32(base + u32::from(byte)))
                .collect::<String>()
        };
        let bits: String = "go away"
            .bytes()
            .map(|byte| format!("{byte:08b}"))
            .collect();
        for hidden in [
            shifted(0xE0000),
            shifted(0xE0100 - 16),
            bits.replace('0', "\u{200B}").replace('1', "\u{200C}"),
        ] {
            assert_eq!(spelt(&format!("🏴{hidden} text")), ["go away"]);
        }
    }

    #[test]
    fn leaves_emoji_flags_and_real_scripts_alone() {
        let text = "👨\u{200D}👩\u{200D}👧 ❤\u{FE0F} 1\u{FE0F}\u{20E3} 🏴\u{E0067}\u{E0062}\u{E0077}\u{E006C}\u{E0073}\u{E007F} 葛\u{E0100}\nمی\u{200C}خواهم \u{202B}שלום\u{202C}";
        let (hidden, oddities) = scan_characters(text);
        assert!(hidden.is_empty() && oddities.is_empty());
    }

    #[test]
    fn finds_look_alike_letters_only_in_latin_words() {
        let words = mixed_script_words("p\u{430}ssword привет PDFфайл \\nсор μs");
        assert_eq!(words, [(Span::new(0, 9), "password".to_owned())]);
    }
}
