//! Tokens of PowerShell, Ruby, Perl, PHP and Go: enough to find calls and assignments.

use crate::package::Language;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A name, number, variable or, in PowerShell, any bare word.
    Word,
    /// A string; the byte is its quote.
    Quoted(u8),
    Mark,
    Break,
}

/// The quote of Ruby's `%w[…]`, a list of bare words.
pub const WORD_LIST: u8 = b'w';
const MARKS: [&str; 13] = [
    ":=", "=>", "->", "::", "==", "!=", "+=", ".=", "||", "&&", "<<", ">>", "=~",
];

pub fn tokenize(text: &str, language: Language) -> Vec<(Token, Span)> {
    let is_powershell = language == Language::PowerShell;
    let (mut tokens, mut at) = (Vec::<(Token, Span)>::new(), 0);
    while let Some(&byte) = text.as_bytes().get(at) {
        let rest = &text[at..];
        let until = |end: &str| {
            rest[1..]
                .find(end)
                .map_or(rest.len(), |found| found + 1 + end.len())
        };
        let run = |keep: &dyn Fn(u8) -> bool| {
            1 + rest.bytes().skip(1).take_while(|&byte| keep(byte)).count()
        };
        let is_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        let after_dot = tokens
            .last()
            .is_some_and(|(_, span)| span.end == at && matches!(span.of(text), "." | "::"));
        let slashes_comment = matches!(language, Language::Go | Language::Php);
        let (token, length) = match byte {
            b'\n' | b';' => (Some(Token::Break), 1),
            b' ' | b'\t' => (None, 1),
            b'`' if is_powershell => (None, if rest.starts_with("`\n") { 2 } else { 1 }),
            b'<' if is_powershell && rest.starts_with("<#") => (None, until("#>")),
            b'/' if slashes_comment && rest.starts_with("/*") => (None, until("*/")),
            b'/' if slashes_comment && rest.starts_with("//") => (None, run(&|byte| byte != b'\n')),
            b'#' if language != Language::Go => (None, run(&|byte| byte != b'\n')),
            b'"' | b'\'' | b'`' => (
                Some(Token::Quoted(byte)),
                string_length(rest, if is_powershell { b'`' } else { b'\\' }),
            ),
            b'%' if language == Language::Ruby
                && (rest.starts_with("%x(") || rest.starts_with("%x{")) =>
            {
                let length = until(if rest.starts_with("%x(") { ")" } else { "}" });
                tokens.push((Token::Quoted(b'`'), Span::new(at + 2, at + length)));
                (None, length)
            }
            b'%' if language == Language::Ruby
                && (rest.starts_with("%w(") || rest.starts_with("%w[")) =>
            {
                let length = until(if rest.starts_with("%w(") { ")" } else { "]" });
                tokens.push((Token::Quoted(WORD_LIST), Span::new(at + 2, at + length)));
                (None, length)
            }
            b'$' if is_powershell => {
                let scope = rest
                    .get(..5)
                    .filter(|start| start.eq_ignore_ascii_case("$env:"))
                    .map_or(1, str::len);
                (
                    Some(Token::Word),
                    scope
                        + rest
                            .bytes()
                            .skip(scope)
                            .take_while(|&byte| is_name(byte))
                            .count(),
                )
            }
            _ if is_powershell
                && !after_dot
                && starts_bare_word(
                    rest,
                    tokens.last().is_some_and(|(_, span)| span.end == at),
                ) =>
            {
                (
                    Some(Token::Word),
                    run(&|byte| !b" \t\n;|(){}[],\"'=".contains(&byte)),
                )
            }
            b'$' | b'@' | b'%'
                if !is_powershell && rest.as_bytes().get(1).copied().is_some_and(is_name) =>
            {
                (Some(Token::Word), run(&is_name))
            }
            _ if is_name(byte) => {
                let length = run(&is_name);
                // Ruby's `exist?` and `strip!`.
                let has_suffix = language == Language::Ruby
                    && matches!(rest.as_bytes()[length..], [b'?' | b'!', next, ..] if next != b'=');
                (Some(Token::Word), length + usize::from(has_suffix))
            }
            _ => (
                Some(Token::Mark),
                if MARKS.iter().any(|mark| rest.starts_with(mark)) {
                    2
                } else {
                    1
                },
            ),
        };
        let end = text.ceil_char_boundary(at + length);
        tokens.extend(token.map(|token| (token, Span::new(at, end))));
        at = end;
    }
    tokens
}

fn starts_bare_word(text: &str, touches_previous: bool) -> bool {
    match text.as_bytes() {
        [b'.', b'\\' | b'/', ..] | [b'-', b'a'..=b'z' | b'A'..=b'Z' | b'-', ..] => true,
        [b'~' | b'/' | b'\\', ..] => !touches_previous,
        [first, ..] => first.is_ascii_alphanumeric() || !first.is_ascii(),
        [] => false,
    }
}

/// With both quotes. A stray apostrophe, as in a regex, ends with its line.
fn string_length(text: &str, escape: u8) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while let Some(&byte) = bytes.get(at) {
        if byte == bytes[0] {
            return at + 1;
        }
        if byte == b'\n' && bytes[0] == b'\'' {
            return at;
        }
        at += if byte == escape { 2 } else { 1 };
    }
    text.len()
}
