//! Values as the host's JavaScript turns them into text.

use crate::parse::{Member, Node, Value};

/// What `\s` matches and `trim` removes.
pub fn is_space(c: char) -> bool {
    c == '\u{FEFF}' || c.is_whitespace() && c != '\u{85}'
}

pub fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// `String(value)`.
pub fn string(node: &Node) -> String {
    match &node.value {
        Value::Null => "null".to_owned(),
        Value::Bool(flag) => flag.to_string(),
        Value::Number(value) => number(*value),
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let item = |item: &Node| {
                if item.is_null() {
                    String::new()
                } else {
                    string(item)
                }
            };
            items.iter().map(item).collect::<Vec<_>>().join(",")
        }
        Value::Object(_) => "[object Object]".to_owned(),
    }
}

/// `JSON.stringify(value)`.
pub fn json(node: &Node) -> String {
    let mut text = String::new();
    write_json(node, &mut text);
    text
}

fn write_json(node: &Node, text: &mut String) {
    match &node.value {
        Value::Number(value) if !value.is_finite() => text.push_str("null"),
        Value::String(value) => text.push_str(&quoted(value)),
        Value::Array(items) => {
            text.push('[');
            for (index, item) in items.iter().enumerate() {
                text.push_str(if index == 0 { "" } else { "," });
                write_json(item, text);
            }
            text.push(']');
        }
        Value::Object(members) => {
            // JavaScript lists the keys that are array indexes first.
            let index_of = |key: &str| key.parse::<u32>().ok().filter(|n| n.to_string() == key);
            let mut members: Vec<&Member> = members.iter().collect();
            members.sort_by_key(|member| index_of(&member.key).unwrap_or(u32::MAX));
            text.push('{');
            for (index, member) in members.into_iter().enumerate() {
                text.push_str(if index == 0 { "" } else { "," });
                text.push_str(&quoted(&member.key));
                text.push(':');
                write_json(&member.node, text);
            }
            text.push('}');
        }
        _ => text.push_str(&string(node)),
    }
}

/// A JSON string, which is a double-quoted YAML string too.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The property name that a list or mapping gets when it is used as a key, as in `{{name}}`.
pub(super) fn key_text(node: &Node) -> String {
    let (open, parts, close): (_, Vec<_>, _) = match &node.value {
        Value::Array(items) => ('[', items.iter().map(key_text).collect(), ']'),
        Value::Object(members) => {
            let part = |member: &Member| match member.node.value {
                Value::Null => member.key.clone(),
                _ => format!("{}: {}", member.key, key_text(&member.node)),
            };
            ('{', members.iter().map(part).collect(), '}')
        }
        _ => return string(node),
    };
    if parts.is_empty() {
        return format!("{open}{close}");
    }
    format!("{open} {} {close}", parts.join(", "))
}

fn number(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if value.is_infinite() {
        value.to_string().replace("inf", "Infinity")
    } else if value.abs() >= 1e21 {
        format!("{value:e}").replace('e', "e+")
    } else if value.abs() < 1e-6 {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}
