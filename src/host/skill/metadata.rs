//! The `metadata` key: its gates, its install specs, and the ways in which it gets lost.

use serde_json::json;

use super::install::Install;
use crate::parse::frontmatter::{Frontmatter, Reader, javascript};
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node, SyntaxError, Value};
use crate::span::Span;

/// The host takes the first of these that holds an object, and merges nothing.
pub const NAMESPACES: [&str; 2] = ["openclaw", "clawdbot"];

/// What the host keeps.
#[derive(Clone, Debug)]
pub struct Metadata {
    /// The namespace that was read, with everything written in it. Spans are in the skill file.
    pub block: Member,
    pub always: Option<bool>,
    pub emoji: Option<String>,
    pub homepage: Option<String>,
    pub skill_key: Option<String>,
    pub primary_env: Option<String>,
    pub os: Vec<String>,
    pub requires: Option<Requires>,
    pub install: Vec<Install>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Requires {
    pub bins: Vec<String>,
    pub any_bins: Vec<String>,
    pub env: Vec<String>,
    pub config: Vec<String>,
}

/// The whole `metadata` value, as the host gets it by parsing its string as JSON5.
pub fn parse(text: &str, frontmatter: &Frontmatter) -> Option<Result<Node, SyntaxError>> {
    let field = frontmatter
        .field("metadata")
        .filter(|field| !field.text.is_empty())?;
    if let Some(node) = frontmatter.node("metadata")
        && field.reader == Reader::Yaml
        && node.as_str().is_none()
    {
        return Some(Ok(node.clone()));
    }
    // Where escapes or folding changed the text, a span can only cover the whole value.
    let offset = field.span.of(text).find(&field.text);
    let place = |span: Span| offset.map_or(field.span, |at| span.shifted(field.span.start + at));
    Some(match json::parse(&field.text, Dialect::Json5) {
        Ok(mut node) => {
            move_spans(&mut node, &place);
            Ok(node)
        }
        Err(error) => Err(SyntaxError {
            span: place(error.span),
            ..error
        }),
    })
}

fn move_spans(node: &mut Node, place: &impl Fn(Span) -> Span) {
    node.span = place(node.span);
    match &mut node.value {
        Value::Array(items) => items.iter_mut().for_each(|item| move_spans(item, place)),
        Value::Object(members) => {
            for member in members {
                member.key_span = place(member.key_span);
                move_spans(&mut member.node, place);
            }
        }
        _ => {}
    }
}

/// JavaScript's idea of an object, which takes in arrays.
fn is_object(node: &Node) -> bool {
    matches!(node.value, Value::Object(_) | Value::Array(_))
}

/// An array's items or a string's comma-separated parts, trimmed and without blanks.
pub fn list(node: Option<&Node>) -> Vec<String> {
    let items: Vec<String> = match node.map(|node| &node.value) {
        Some(Value::Array(items)) => items.iter().map(javascript::string).collect(),
        Some(Value::String(text)) => text.split(',').map(str::to_owned).collect(),
        _ => Vec::new(),
    };
    let items = items.iter().map(|item| javascript::trim(item));
    items
        .filter(|item| !item.is_empty())
        .map(str::to_owned)
        .collect()
}

impl Metadata {
    /// `value` is the whole of `metadata`.
    pub fn read(value: &Node) -> Option<Self> {
        let mut blocks = NAMESPACES.iter().filter_map(|name| value.member(name));
        blocks
            .find(|block| is_object(&block.node))
            .map(Self::of_block)
    }

    /// What the host would keep if it read this namespace.
    pub fn of_block(block: &Member) -> Self {
        let get = |key| block.node.get(key);
        let string = |key| get(key).and_then(Node::as_str).map(str::to_owned);
        let specs = get("install").and_then(Node::as_array).unwrap_or_default();
        Self {
            block: block.clone(),
            always: get("always").and_then(Node::as_bool),
            emoji: string("emoji"),
            homepage: string("homepage"),
            skill_key: string("skillKey").filter(|key| !key.is_empty()),
            primary_env: string("primaryEnv"),
            os: list(get("os")),
            requires: get("requires")
                .filter(|node| is_object(node))
                .map(|node| Requires {
                    bins: list(node.get("bins")),
                    any_bins: list(node.get("anyBins")),
                    env: list(node.get("env")),
                    config: list(node.get("config")),
                }),
            install: specs
                .iter()
                .filter_map(|spec| Install::read(spec).ok())
                .collect(),
        }
    }

    /// The programs named in `requires` or provided by an install spec.
    pub fn programs(&self) -> impl Iterator<Item = &str> {
        let required = self.requires.iter();
        let required = required.flat_map(|requires| requires.bins.iter().chain(&requires.any_bins));
        let installed = self.install.iter().flat_map(|install| &install.bins);
        required.chain(installed).map(String::as_str)
    }

    /// The environment variables named in `requires` or as `primaryEnv`.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let required = self.requires.iter().flat_map(|requires| &requires.env);
        required.chain(&self.primary_env).map(String::as_str)
    }

    pub fn to_json(&self) -> serde_json::Value {
        let install: Vec<_> = self.install.iter().map(|install| &install.json).collect();
        let mut json = json!({
            "always": self.always,
            "emoji": self.emoji,
            "homepage": self.homepage,
            "skillKey": self.skill_key,
            "primaryEnv": self.primary_env,
            "os": self.os,
            "requires": self.requires,
            "install": install,
        });
        if let Some(members) = json.as_object_mut() {
            members.retain(|_, value| !value.is_null() && *value != json!([]));
        }
        json
    }
}
