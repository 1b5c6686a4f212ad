//! The `permissions` that a skill's frontmatter asks for.

use super::declared;
use crate::model::Severity;
use crate::parse::{Node, Value};
use crate::rules::{Context, Finding};
use crate::span::Span;
use crate::text::shorten;

pub(super) fn check(cx: &Context) {
    for skill in &cx.host.skills {
        let mut asked = Vec::new();
        declared(skill, "permissions").for_each(|node| collect("", node, &mut asked));
        for (name, span) in asked {
            if let Some(severity) = severity_of(&name) {
                let message = format!(
                    "The skill asks for the permission `{name}`. The host does not hold it to what it lists."
                );
                cx.report(
                    Finding::new("supply/broad-permissions", message)
                        .at(&skill.path, span)
                        .severity(severity),
                );
            }
        }
    }
}

/// Lists, comma-separated strings and maps such as `shell: [exec]` all become `area:action`.
fn collect(area: &str, node: &Node, asked: &mut Vec<(String, Span)>) {
    let joined = |name: &str| {
        if area.is_empty() {
            shorten(name, 100).into_owned()
        } else {
            format!("{area}:{}", shorten(name, 100))
        }
    };
    match &node.value {
        Value::String(text) if matches!(text.as_str(), "none" | "no" | "deny" | "false") => {}
        Value::String(text) => asked.extend(
            text.split(',')
                .take(100)
                .map(|name| (joined(name.trim()), node.span)),
        ),
        Value::Bool(true) if !area.is_empty() => asked.push((area.to_owned(), node.span)),
        Value::Array(items) => items.iter().for_each(|item| collect(area, item, asked)),
        Value::Object(members) if !area.contains(':') => {
            for member in members.iter().filter(|member| member.key != "deny") {
                let inner = if matches!(member.key.as_str(), "allow" | "required" | "optional") {
                    area.to_owned()
                } else {
                    joined(&member.key)
                };
                collect(&inner, &member.node, asked);
            }
        }
        _ => {}
    }
}

fn severity_of(permission: &str) -> Option<Severity> {
    let permission = permission.to_lowercase();
    let (area, action) = permission
        .split_once([':', '.'])
        .unwrap_or((&permission, "*"));
    let is_any = matches!(action.trim(), "*" | "all" | "any" | "full");
    let runs = is_any
        || ["exec", "spawn", "run", "admin", "root", "sudo"]
            .iter()
            .any(|verb| action.trim().starts_with(verb));
    match area.trim() {
        "*" | "all" | "sudo" | "root" | "admin" | "credentials" | "credential" | "secrets"
        | "keychain" => Some(Severity::Warning),
        "shell" | "exec" | "bash" | "process" | "system" | "code" if runs => {
            Some(Severity::Warning)
        }
        "filesystem" | "fs" | "files" | "network" | "net" | "env"
            if is_any && permission.contains([':', '.']) =>
        {
            Some(Severity::Warning)
        }
        "shell" | "exec" | "bash" | "process" | "system" | "filesystem" | "fs" | "files"
        | "network" | "net" | "env" => Some(Severity::Info),
        _ => None,
    }
}
