//! Python's tokens.

use crate::parse::outline::reader::{
    Class, Token, Tokens, is_name_byte, number_length, run_length,
};

/// The tokens of `text` from `at` to its end, with a break after each logical line.
pub fn tokenize(text: &str, mut at: usize) -> Option<Vec<Token<'_>>> {
    let mut tokens = Tokens::for_text(text);
    tokens.all.reserve((text.len() - at) / 6);
    loop {
        let rest = &text.as_bytes()[at..];
        let (class, length) = match rest {
            [] => break,
            [b' ' | b'\t', ..] => (None, run_length(rest, |byte| byte == b' ' || byte == b'\t')),
            [b'\\', b'\n', ..] => (None, 2),
            [b'#', ..] => (None, memchr::memchr(b'\n', rest).unwrap_or(rest.len())),
            [b'\n', ..] => {
                end_line(&mut tokens)?;
                (None, 1)
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                (Some(Class::Number), number_length(rest))
            }
            [first, ..] if is_name_byte(*first) || matches!(first, b'"' | b'\'') => {
                let name = run_length(rest, is_name_byte);
                let is_prefix = name < 3
                    && rest[..name]
                        .iter()
                        .all(|letter| b"rRbBuUfF".contains(letter));
                match rest.get(name) {
                    Some(b'"' | b'\'') if is_prefix => {
                        (Some(Class::String), name + string_length(&rest[name..])?)
                    }
                    _ => (Some(Class::Word), name),
                }
            }
            _ => (Some(Class::Mark), mark_length(rest)?),
        };
        if let Some(class) = class {
            tokens.push(class, text.get(at..at + length)?, at, false)?;
        }
        at += length;
    }
    end_line(&mut tokens)?;
    tokens.push(Class::Break, "", at, false)?;
    tokens.open.is_empty().then_some(tokens.all)
}

fn end_line(tokens: &mut Tokens) -> Option<()> {
    match tokens.all.last() {
        Some(last) if last.class != Class::Break && tokens.open.is_empty() => tokens.push(
            Class::Break,
            "",
            last.start as usize + last.text.len(),
            false,
        ),
        _ => Some(()),
    }
}

pub fn quote_length(string: &[u8]) -> usize {
    match string {
        [first, second, third, ..] if first == second && first == third => 3,
        _ => 1,
    }
}

fn string_length(text: &[u8]) -> Option<usize> {
    let quote = &text[..quote_length(text)];
    let mut at = quote.len();
    loop {
        at += memchr::memchr3(quote[0], b'\\', b'\n', text.get(at..)?)?;
        match text[at] {
            b'\\' => at += 2,
            b'\n' if quote.len() == 1 => return None,
            _ if text[at..].starts_with(quote) => return Some(at + quote.len()),
            _ => at += 1,
        }
    }
}

fn mark_length(text: &[u8]) -> Option<usize> {
    Some(match text {
        [b'.', b'.', b'.', ..] => 3,
        [first @ (b'*' | b'/' | b'<' | b'>'), second, rest @ ..] if first == second => {
            2 + usize::from(rest.first() == Some(&b'='))
        }
        [b'-', b'>', ..] => 2,
        [first, b'=', ..] if b"+-*/%&|^@<>=!:".contains(first) => 2,
        [first, ..] if b"()[]{},.:;=+-*/%&|^@<>~".contains(first) => 1,
        _ => return None,
    })
}
