//! Secrets that are not one long run: key blocks, passwords, and wallet phrases.

use std::sync::LazyLock;

use memchr::memmem::{self, Finder};

use super::names::{self, Role};
use super::{Leak, shape};
use crate::span::Span;

const MAX_LITERAL: usize = 256;
const MAX_KEY_BLOCK: usize = 16 * 1024;
/// The shortest real key, Ed25519, takes 64 characters of base64.
const MIN_KEY_BLOCK: usize = 60;
/// What a person picks for a demonstration, with any digits or signs around it.
#[rustfmt::skip]
const DEMO_PASSWORDS: [&str; 18] = [
    "pass", "p@ss", "p4ss", "pwd", "secret", "s3cr", "secure", "test", "admin", "demo", "hunter2", "qwerty", "letmein",
    "1234", "wrong", "strong", "hash", "user",
];

#[rustfmt::skip]
static NEEDLES: LazyLock<[Finder; 11]> = LazyLock::new(|| [
    "PRIVATE KEY", "://", "sshpass -p", ".login(",
    "assw", "ASSW", "_PASS", "nemonic", "NEMONIC", "hrase", "HRASE",
].map(Finder::new));

pub(super) fn find(text: &str, leaks: &mut Vec<Leak>) {
    let each = |finder: &'static Finder| {
        finder
            .find_iter(text.as_bytes())
            .map(|at| at + finder.needle().len())
    };
    let [key, address, sshpass, login, names @ ..] = &*NEEDLES;
    let mut read_to = 0;
    for end in each(key) {
        if end >= read_to
            && let Some(body) = key_block(text, end)
        {
            read_to = body.end;
            leaks.push(Leak::certain(body, "a private key"));
        }
    }
    leaks.extend(each(address).filter_map(|start| password_in_url(text, start)));
    for needle in [sshpass, login] {
        leaks.extend(each(needle).filter_map(|end| password_argument(text, end - 1)));
    }
    for needle in names {
        leaks.extend(each(needle).filter_map(|end| assigned_secret(text, end)));
    }
}

/// The base64 under a PEM or PGP header, on real or escaped lines.
fn key_block(text: &str, header_end: usize) -> Option<Span> {
    let rest = &text[header_end..];
    let rest = rest
        .strip_prefix(" BLOCK")
        .unwrap_or(rest)
        .strip_prefix("-----")?;
    let rest_start = text.len() - rest.len();
    let block = &rest[..rest.floor_char_boundary(MAX_KEY_BLOCK)];
    let block = &block[..block.find("-----").unwrap_or(block.len())];
    let is_base64 = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '/' | '=');
    let first_line = block
        .split(|c| !is_base64(c))
        .take(64)
        .find(|line| line.len() >= MIN_KEY_BLOCK)?;
    if block.contains("...") || first_line.contains("EXAMPLE") || !shape::is_varied(first_line) {
        return None;
    }
    let start = block.find(first_line)?;
    let is_body =
        |c: char| is_base64(c) || c.is_ascii_whitespace() || matches!(c, '\\' | '"' | '\'' | ',');
    let body = block[start..].split(|c| !is_body(c)).next()?.trim_end();
    Some(Span::new(start, start + body.len()).shifted(rest_start))
}

/// Whatever stands as the password of an address, or as the value of `?token=` or `--token=`.
pub(super) fn in_addresses_and_flags(text: &str) -> impl Iterator<Item = Span> {
    let passwords = memmem::find_iter(text.as_bytes(), "://").filter_map(|at| {
        let (login, _) = login_and_host(text, at + 3)?;
        let (user, _) = login.split_once(':')?;
        Some(Span::new(user.len() + 1, login.len()).shifted(at + 3))
    });
    let values = memchr::memchr_iter(b'=', text.as_bytes()).filter_map(|operator| {
        let is_name_byte = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte);
        let length = text[..operator]
            .bytes()
            .rev()
            .take(64)
            .take_while(is_name_byte)
            .count();
        let (before, name) = text[..operator].split_at(operator - length);
        (before.ends_with(['?', '&']) || name.starts_with("--")).then_some(())?;
        names::role_of(name).filter(|&role| role != Role::OtherKey)?;
        let span = literal_after(text, operator)?.span;
        (span.start == operator + 1 && !span.of(text).starts_with('…')).then_some(span)
    });
    passwords.chain(values)
}

/// The parts before and after the `@` of the address whose `://` ends at `start`.
fn login_and_host(text: &str, start: usize) -> Option<(&str, &str)> {
    let rest = &text.as_bytes()[start..];
    let ends_authority = |byte: &u8| !byte.is_ascii_graphic() || b"/\"'`?#)\\".contains(byte);
    let length = rest
        .iter()
        .take(256)
        .position(ends_authority)
        .unwrap_or(rest.len().min(256));
    text[start..start + length].rsplit_once('@')
}

fn password_in_url(text: &str, start: usize) -> Option<Leak> {
    let (login, host) = login_and_host(text, start)?;
    // A token often stands alone, in the user's place.
    let password = login
        .split_once(':')
        .map_or(login, |(_, password)| password);
    let is_token = password.len() >= 20 && shape::is_random(password) && !host.contains("sentry");
    let span = Span::new(login.len() - password.len(), login.len()).shifted(start);
    (is_real_password(password) && (is_token || password != login))
        .then(|| Leak::likely(span, "a password"))
}

/// A password or wallet phrase assigned to the name that goes on at `inside_name`.
fn assigned_secret(text: &str, inside_name: usize) -> Option<Leak> {
    let is_before_operator = |byte: &u8| byte.is_ascii_alphabetic() || b"_\"'`*] ".contains(byte);
    let operator = inside_name
        + text.as_bytes()[inside_name..]
            .iter()
            .take(12)
            .position(|byte| !is_before_operator(byte))?;
    matches!(text.as_bytes()[operator], b':' | b'=').then_some(())?;
    let literal = literal_after(text, operator)?;
    let value = literal.span.of(text);
    if is_wallet_phrase(value) {
        return Some(Leak::likely(literal.span, "a wallet's recovery phrase"));
    }
    let is_code = !literal.is_quoted && value.contains(['(', '[', '.']);
    let is_password = !is_code
        && is_real_password(value)
        && names::assigned_role(text, operator) == Some(Role::Password);
    is_password.then(|| Leak::likely(literal.span, "a password"))
}

/// What follows `sshpass -p`, or the second argument of a call that opens at `opening`.
fn password_argument(text: &str, opening: usize) -> Option<Leak> {
    let rest = &text.as_bytes()[opening..];
    let is_call = rest[0] == b'(';
    let first_end = || rest.iter().take(96).position(|byte| b",)\n".contains(byte));
    let offset = match is_call {
        true => first_end().filter(|&end| rest[end] == b',')?,
        false => 0,
    };
    let literal = literal_after(text, opening + offset)?;
    ((literal.is_quoted || !is_call) && is_real_password(literal.span.of(text)))
        .then(|| Leak::likely(literal.span, "a password"))
}

fn is_real_password(value: &str) -> bool {
    let has = |test: fn(&u8) -> bool| value.as_bytes().iter().any(test);
    let is_mixed = has(u8::is_ascii_digit) && has(u8::is_ascii_alphabetic);
    if !(8..=128).contains(&value.len())
        || !is_mixed
        || value.contains([' ', '{', '\\'])
        || !value.is_ascii()
    {
        return false;
    }
    let lower = value.to_ascii_lowercase();
    let is_strong =
        has(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase) || shape::is_random(value);
    is_strong
        && !shape::is_placeholder(value)
        && !DEMO_PASSWORDS.iter().any(|word| lower.contains(word))
}

/// Twelve to twenty-four short words, hardly any repeated, and none that only a sentence has.
fn is_wallet_phrase(value: &str) -> bool {
    let mut words: Vec<&str> = value.split(' ').take(25).collect();
    let count = words.len();
    let is_list_word = |word: &&str| {
        (3..=8).contains(&word.len())
            && word.bytes().all(|byte| byte.is_ascii_lowercase())
            && !matches!(
                *word,
                "the" | "and" | "your" | "for" | "with" | "words" | "twelve"
            )
    };
    let is_list = count >= 12 && count.is_multiple_of(3) && words.iter().all(is_list_word);
    let is_word_list_start = value.starts_with("abandon ability");
    words.sort_unstable();
    words.dedup();
    is_list && !is_word_list_start && words.len() + 2 >= count
}

pub(super) struct Literal {
    /// Without its quotes.
    pub span: Span,
    pub is_quoted: bool,
}

/// The string or bare word after the `:` or `=` at `operator`. An open string ends with its line.
pub(super) fn literal_after(text: &str, operator: usize) -> Option<Literal> {
    let bytes = text.as_bytes();
    let is_filler = |byte: &u8| b" \t*>".contains(byte);
    let start = operator
        + 1
        + bytes[operator + 1..]
            .iter()
            .take(64)
            .position(|byte| !is_filler(byte))?;
    let is_quoted = b"\"'`".contains(&bytes[start]);
    let content = start + usize::from(is_quoted);
    let mut is_escaped = false;
    let is_inside = |&byte: &u8| {
        let ends = match is_quoted {
            true => byte == b'\n' || byte == bytes[start] && !is_escaped,
            false => byte.is_ascii_whitespace() || b",;&\"'`)}".contains(&byte),
        };
        is_escaped = byte == b'\\' && !is_escaped;
        !ends
    };
    let length = bytes[content..]
        .iter()
        .copied()
        .take(MAX_LITERAL)
        .take_while(is_inside)
        .count();
    let span = Span::new(content, text.floor_char_boundary(content + length));
    (length > 0).then_some(Literal { span, is_quoted })
}
