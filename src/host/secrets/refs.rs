//! The SecretRef: `{ source, provider, id }`.

use super::fault::{Checker, Expected, Part};
use crate::parse::Node;
use crate::parse::frontmatter::javascript::trim;
use crate::span::Span;

pub(super) const SOURCES: &[&str] = &["env", "file", "exec", "store"];

/// A ref that the host accepts.
#[derive(Clone, Debug)]
pub(super) struct SecretRef {
    pub source: String,
    pub provider: String,
    pub id: String,
    pub provider_span: Span,
    pub id_span: Span,
}

/// Checks an object that stands where a ref should.
pub(super) fn check(checker: &mut Checker, node: &Node) -> Option<SecretRef> {
    checker.part = Part::Ref;
    checker.only_keys(node, &["source", "provider", "id"]);
    let source = checker
        .required(node, "source", Expected::OneOf(SOURCES))
        .and_then(Node::as_str);
    let provider = checker.required(node, "provider", Expected::Alias);
    let grammar = match source {
        Some("file") => Expected::FileId,
        Some("exec") => Expected::ExecId,
        Some(_) => Expected::EnvId,
        None => Expected::NonBlankText,
    };
    let (id, provider) = (checker.required(node, "id", grammar)?, provider?);
    Some(SecretRef {
        source: source?.to_owned(),
        provider: provider.as_str()?.to_owned(),
        id: id.as_str()?.to_owned(),
        provider_span: provider.span,
        id_span: id.span,
    })
}

fn fits(text: &str, most: usize, first: fn(&u8) -> bool, others: fn(&u8) -> bool) -> bool {
    let parts = text.as_bytes().split_first();
    text.len() <= most
        && parts.is_some_and(|(head, tail)| {
            first(head) && tail.iter().all(|byte| first(byte) || others(byte))
        })
}

pub(super) fn is_alias(text: &str) -> bool {
    fits(text, 64, u8::is_ascii_lowercase, |byte| {
        b"0123456789_-".contains(byte)
    })
}

pub fn is_env_id(text: &str) -> bool {
    fits(text, 128, u8::is_ascii_uppercase, |byte| {
        b"0123456789_".contains(byte)
    })
}

pub(super) fn is_file_id(text: &str) -> bool {
    text == "value"
        || text.starts_with('/')
            && text
                .split('~')
                .skip(1)
                .all(|after| after.starts_with(['0', '1']))
}

pub(super) fn is_exec_id(text: &str) -> bool {
    fits(text, 256, u8::is_ascii_alphanumeric, |byte| {
        b"._:/#-".contains(byte)
    }) && !text.split('/').any(|part| matches!(part, "." | ".."))
}

/// The variable of `${NAME}` or `$NAME`, which a config takes as an `env` ref.
pub fn env_shorthand(text: &str) -> Option<&str> {
    let name = trim(text).strip_prefix('$')?;
    let braced = name
        .strip_prefix('{')
        .and_then(|name| name.strip_suffix('}'));
    Some(braced.unwrap_or(name)).filter(|name| is_env_id(name))
}

/// Whether the host fills a `${NAME}` into this string when the config loads.
pub(super) fn has_substitution(text: &str) -> bool {
    let is_name_byte =
        |byte: &u8| byte.is_ascii_uppercase() || byte.is_ascii_digit() || *byte == b'_';
    text.match_indices("${").any(|(at, _)| {
        let rest = &text.as_bytes()[at + 2..];
        let length = rest.iter().take_while(|byte| is_name_byte(byte)).count();
        length > 0
            && !rest[0].is_ascii_digit()
            && rest.get(length) == Some(&b'}')
            && !text[..at].ends_with('$')
    })
}
