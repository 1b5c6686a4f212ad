//! Characters as a model reads them: escapes decoded, case, accents and styled forms folded away.

use unicode_normalization::char::decompose_compatible;

/// The hash of a folded word, or of several in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    pub const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    #[inline]
    pub fn with(self, letter: char) -> Self {
        Self((self.0 ^ u64::from(letter)).wrapping_mul(0x0000_0100_0000_01b3))
    }

    #[inline]
    pub fn then(self, word: Self) -> Self {
        Self((self.0.rotate_left(23) ^ word.0).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

/// Scripts written without spaces, in which each character is looked up as a word.
pub fn is_ideograph(letter: char) -> bool {
    matches!(letter, '\u{3041}'..='\u{30FA}' | '\u{30FC}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7AF}')
}

#[inline]
pub fn fold(letter: char) -> char {
    if letter.is_ascii() {
        return letter.to_ascii_lowercase();
    }
    let mut base = None;
    decompose_compatible(letter, |part| base = base.or(Some(part)));
    base.unwrap_or(letter)
        .to_lowercase()
        .next()
        .unwrap_or(letter)
}

/// The Latin letter that a Cyrillic or Greek one passes for.
pub fn latin_twin(letter: char) -> Option<char> {
    if !matches!(letter, '\u{370}'..='\u{58F}') {
        return None;
    }
    let mut buffer = [0; 4];
    let mut skeleton = unicode_security::skeleton(letter.encode_utf8(&mut buffer));
    let twin = skeleton.next().filter(char::is_ascii_alphabetic)?;
    // The skeleton of a capital I is a small l.
    let twin = if twin == 'l' && letter.is_uppercase() {
        'I'
    } else {
        twin
    };
    skeleton.next().is_none().then_some(twin)
}

/// The character that `text` starts with and its length there, read through `\n`, `\u00e9` and `&#233;`.
#[inline]
pub fn first_char(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    let escaped = match first {
        '\\' => unescape(text),
        '&' => entity(text),
        _ => None,
    };
    escaped.or(Some((first, first.len_utf8())))
}

fn unescape(text: &str) -> Option<(char, usize)> {
    let code = |end| {
        char::from_u32(u32::from_str_radix(text.get(2..end)?, 16).ok()?).map(|letter| (letter, end))
    };
    match text.as_bytes().get(1)? {
        b'n' => Some(('\n', 2)),
        b't' | b'r' => Some((' ', 2)),
        b'u' => code(6),
        b'x' => code(4),
        mark if mark.is_ascii_punctuation() => Some((char::from(*mark), 2)),
        _ => None,
    }
}

fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take(10).position(|byte| byte == b';')?;
    let letter = match &text[1..end] {
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "nbsp" => ' ',
        name => {
            let number = name.strip_prefix('#')?;
            let hex = number.strip_prefix(['x', 'X']);
            char::from_u32(
                hex.map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16))
                    .ok()?,
            )?
        }
    };
    Some((letter, end + 1))
}
