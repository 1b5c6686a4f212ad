//! Hazards that any of the host's JSON can hold: prototype keys, repeated keys, leftover redaction.

use std::collections::HashMap;

use crate::host::secrets::config::REDACTED;
use crate::host::secrets::{Document, PROTOTYPE_KEYS};
use crate::package::{Kind, SourceFile};
use crate::parse::json::{self, Dialect, MAX_DEPTH};
use crate::parse::{Node, Value};
use crate::rules::{Context, Finding};
use crate::span::Span;
use crate::text::shorten;

/// The keys of these objects are names that the author is free to choose, mostly in a JSON Schema.
#[rustfmt::skip]
const NAME_MAPS: [&str; 11] = [
    "properties", "patternProperties", "$defs", "definitions", "dependentSchemas", "dependentRequired", "uiHints",
    "dependencies", "devDependencies", "peerDependencies", "optionalDependencies",
];
const MANIFESTS: [&str; 5] = [
    "openclaw.plugin.json",
    "package.json",
    ".claude-plugin/plugin.json",
    ".codex-plugin/plugin.json",
    ".cursor-plugin/plugin.json",
];

pub(super) fn check_metadata(cx: &Context) {
    for skill in &cx.host.skills {
        if let Some(metadata) = skill.metadata_value() {
            check_prototype_keys(cx, &skill.path, metadata, false);
        }
    }
    if cx.package.kind() == Kind::Plugin {
        MANIFESTS
            .iter()
            .filter_map(|path| cx.package.file(path))
            .for_each(|file| check_manifest(cx, &file));
    }
}

fn check_manifest(cx: &Context, file: &SourceFile) {
    if let Ok(root) = json::parse(&file.text, Dialect::Json5) {
        check_tree(cx, &file.path, &root);
    }
}

pub(super) fn check_document(cx: &Context, document: &Document) {
    if let Some(root) = &document.root {
        check_tree(cx, document.path(), root);
        check_values(cx, document.path(), root);
        super::strays::mask(cx, "", root);
    }
}

fn check_tree(cx: &Context, file: &str, root: &Node) {
    check_prototype_keys(cx, file, root, false);
    if let Some(span) = cut_off(root, 0) {
        let message = format!(
            "This value is nested over {MAX_DEPTH} levels deep, so only its syntax was checked."
        );
        cx.report(Finding::new("config/too-complex", message).at(file, span));
    }
}

/// The first list or object whose content the parser did not keep.
pub(super) fn cut_off(node: &Node, depth: usize) -> Option<Span> {
    match &node.value {
        Value::Array(_) | Value::Object(_) if depth >= MAX_DEPTH => Some(node.span),
        Value::Array(items) => items.iter().find_map(|item| cut_off(item, depth + 1)),
        Value::Object(members) => members
            .iter()
            .find_map(|member| cut_off(&member.node, depth + 1)),
        _ => None,
    }
}

fn check_prototype_keys(cx: &Context, file: &str, node: &Node, holds_names: bool) {
    for item in node.as_array().unwrap_or_default() {
        check_prototype_keys(cx, file, item, false);
    }
    for member in node.as_object().unwrap_or_default() {
        let key = member.key.as_str();
        if !holds_names && PROTOTYPE_KEYS.contains(&key) {
            let message = format!(
                "The key `{key}` can change every object of a program that merges this data without care."
            );
            cx.report(Finding::new("config/prototype-key", message).at(file, member.key_span));
        } else {
            check_prototype_keys(
                cx,
                file,
                &member.node,
                !holds_names && NAME_MAPS.contains(&key),
            );
        }
    }
}

fn check_values(cx: &Context, file: &str, node: &Node) {
    let check_text = |text: &str, span: Span| {
        if text.contains(REDACTED) {
            let message = format!(
                "`{REDACTED}` is what the host shows in place of a secret. The real value has been lost."
            );
            cx.report(Finding::new("config/redacted-value", message).at(file, span));
        }
    };
    check_text(node.as_str().unwrap_or_default(), node.span);
    node.as_array()
        .unwrap_or_default()
        .iter()
        .for_each(|item| check_values(cx, file, item));
    let mut last_of_name = HashMap::new();
    for member in node.as_object().unwrap_or_default().iter().rev() {
        check_text(&member.key, member.key_span);
        check_values(cx, file, &member.node);
        let last = *last_of_name.entry(&member.key).or_insert(member.key_span);
        if last != member.key_span {
            // The walk that finds credentials sees only the value that is kept.
            if let Some(dropped) = member
                .node
                .as_str()
                .filter(|_| matches!(&*member.key, "value" | "key"))
            {
                cx.mask(dropped);
            }
            let message = format!(
                "`{}` is set again below, so the host drops this value.",
                shorten(&member.key, 80)
            );
            let finding = Finding::new("config/duplicate-key", message).at(file, member.key_span);
            cx.report(finding.related(file, last, "the host keeps this one"));
        }
    }
}
