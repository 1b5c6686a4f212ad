//! JavaScript's tokens. A wrong guess between a regex and a division fails in the reader.

use crate::parse::outline::reader::{
    Class, Token, Tokens, is_name_byte, number_length, run_length,
};

pub fn tokenize(text: &str) -> Option<Vec<Token<'_>>> {
    // These end a line, and with it a comment.
    if text.contains('\u{2028}') || text.contains('\u{2029}') {
        return None;
    }
    let (mut tokens, mut at, mut starts_line) = (Tokens::for_text(text), 0, false);
    tokens.all.reserve(text.len() / 5);
    loop {
        let rest = &text.as_bytes()[at..];
        let line = || memchr::memchr(b'\n', rest).unwrap_or(rest.len());
        let ends_substitution = || {
            tokens
                .open
                .last()
                .is_some_and(|&open| tokens.all[open].class == Class::Template)
        };
        let is_word_byte = |byte| is_name_byte(byte) || byte == b'$';
        let (class, length) = match rest {
            [] => break,
            [b' ' | b'\t', ..] => (None, run_length(rest, |byte| byte == b' ' || byte == b'\t')),
            [b'\n', ..] => (None, 1),
            [b'#', b'!', ..] if at == 0 => (None, line()),
            [b'/', b'/', ..] => (None, line()),
            [b'/', b'*', inside @ ..] => (None, memchr::memmem::find(inside, b"*/")? + 4),
            [b'/', ..] if expects_operand(&tokens.all) => (Some(Class::Regex), regex_length(rest)?),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                (Some(Class::Number), number_length(rest))
            }
            [b'"' | b'\'', ..] => (Some(Class::String), string_length(rest)?),
            [b'`', ..] => (Some(Class::Template), template_length(rest)?),
            [b'}', ..] if ends_substitution() => (Some(Class::Template), template_length(rest)?),
            [first, name @ ..] if is_word_byte(*first) || *first == b'#' => {
                (Some(Class::Word), 1 + run_length(name, is_word_byte))
            }
            _ => (Some(Class::Mark), mark_length(rest)?),
        };
        match class {
            Some(class) => tokens.push(
                class,
                text.get(at..at + length)?,
                at,
                std::mem::take(&mut starts_line),
            )?,
            None => {
                starts_line |=
                    rest[0] == b'\n' || rest[0] == b'/' && rest[..length].contains(&b'\n')
            }
        }
        at += length;
    }
    tokens.push(Class::Break, "", at, true)?;
    tokens.open.is_empty().then_some(tokens.all)
}

fn expects_operand(before: &[Token]) -> bool {
    before.last().is_none_or(|last| match last.class {
        Class::Word => matches!(
            last.text,
            "return" | "typeof" | "case" | "else" | "of" | "in" | "await"
        ),
        Class::Mark => !matches!(last.text, ")" | "]" | "}" | "++" | "--" | "<"),
        Class::Template => last.text.ends_with('{'),
        _ => false,
    })
}

fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr3(text[0], b'\\', b'\n', text.get(at..)?)?;
        match text[at] {
            b'\\' => at += 2,
            b'\n' => return None,
            _ => return Some(at + 1),
        }
    }
}

fn template_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr3(b'`', b'\\', b'$', text.get(at..)?)?;
        match text[at..] {
            [b'\\', ..] => at += 2,
            [b'`', ..] => return Some(at + 1),
            [b'$', b'{', ..] => return Some(at + 2),
            _ => at += 1,
        }
    }
}

fn regex_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut in_class) = (1, false);
    loop {
        match text.get(at)? {
            b'\n' => return None,
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => {
                return Some(
                    at + 1 + run_length(&text[at + 1..], |byte| byte.is_ascii_lowercase()),
                );
            }
            _ => {}
        }
        at += 1;
    }
}

/// `>` always stands alone, since it may close type arguments.
fn mark_length(text: &[u8]) -> Option<usize> {
    Some(match text {
        [b'<', b'!', b'-', b'-', ..] | [b'-', b'-', b'>', ..] => return None,
        [b'.', b'.', b'.', ..] => 3,
        [b'?', b'.', b'0'..=b'9', ..] => 1,
        [b'=', b'>', ..] | [b'?', b'.', ..] | [b'+', b'+', ..] | [b'-', b'-', ..] => 2,
        [b'=' | b'!', b'=', rest @ ..] => 2 + usize::from(rest.first() == Some(&b'=')),
        [
            first @ (b'*' | b'<' | b'&' | b'|' | b'?'),
            second,
            rest @ ..,
        ] if first == second => 2 + usize::from(rest.first() == Some(&b'=')),
        [
            b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' | b'^' | b'<',
            b'=',
            ..,
        ] => 2,
        [first, ..] if b"()[]{},.:;=+-*/%&|^<>~!?".contains(first) => 1,
        _ => return None,
    })
}
