//! Secrets that stand in a plan or config where no rule expects one, and that a code frame would show.

use super::leaks::is_random;
use crate::parse::{Node, Value};
use crate::rules::Context;
use crate::text::nearest;

const SECRET_KEYS: [&str; 5] = ["apiKey", "token", "botToken", "password", "secret"];
const MIN_MISFILED: usize = 8;
const MIN_RANDOM: usize = 16;

/// Masks each value under a misspelt secret's name, and each random word anywhere.
pub(super) fn mask(cx: &Context, key: &str, node: &Node) {
    match &node.value {
        Value::String(text) if is_stray(key, text) => cx.mask(text),
        Value::Array(items) => items.iter().for_each(|item| mask(cx, key, item)),
        Value::Object(members) => members
            .iter()
            .for_each(|member| mask(cx, &member.key, &member.node)),
        _ => {}
    }
}

fn is_stray(key: &str, text: &str) -> bool {
    let is_misspelt = || nearest(key, SECRET_KEYS).is_some_and(|meant| meant != key);
    let is_word = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    text.len() >= MIN_MISFILED && !text.starts_with('$') && is_misspelt()
        || text.len() >= MIN_RANDOM && is_word && is_random(text)
}
