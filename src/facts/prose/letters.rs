//! Characters as a model reads them: escapes decoded, and look-alikes taken for the real thing.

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
