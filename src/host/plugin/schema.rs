//! The host's check of a `configSchema`, which it makes before it imports the entry.

use std::collections::HashSet;

use crate::parse::{Node, Value};
use crate::span::Span;

pub const TYPES: [&str; 7] = [
    "array", "boolean", "integer", "null", "number", "object", "string",
];
const MAX_DEPTH: usize = 200;
/// Each `$ref` costs a search of the schema.
const MAX_REFS: usize = 500;

/// What a keyword takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Type,
    Text,
    Pattern,
    Reference,
    Number,
    Positive,
    Count,
    Boolean,
    /// A boolean, next to a `type`.
    Nullable,
    Names,
    Values,
    NameLists,
    Schema,
    Schemas,
    SchemaMap,
}

pub struct Flaw<'n> {
    /// From the schema's root.
    pub path: String,
    pub node: &'n Node,
    pub takes: Takes,
}

fn takes(keyword: &str, value: &Node) -> Option<Takes> {
    Some(match keyword {
        "type" => Takes::Type,
        "$ref" | "$dynamicRef" => Takes::Reference,
        "pattern" => Takes::Pattern,
        "$anchor" | "$comment" | "$dynamicAnchor" | "$id" | "$schema" | "contentEncoding"
        | "contentMediaType" | "description" | "format" | "title" => Takes::Text,
        "exclusiveMaximum" | "exclusiveMinimum" | "maximum" | "minimum" => Takes::Number,
        "multipleOf" => Takes::Positive,
        "maxContains" | "maxItems" | "maxLength" | "maxProperties" | "minContains" | "minItems"
        | "minLength" | "minProperties" => Takes::Count,
        "deprecated" | "readOnly" | "uniqueItems" | "writeOnly" => Takes::Boolean,
        "nullable" => Takes::Nullable,
        "required" => Takes::Names,
        "enum" => Takes::Values,
        "dependentRequired" => Takes::NameLists,
        "items" if value.as_array().is_some() => Takes::Schemas,
        "allOf" | "anyOf" | "oneOf" | "prefixItems" => Takes::Schemas,
        "additionalItems"
        | "additionalProperties"
        | "contains"
        | "else"
        | "if"
        | "items"
        | "not"
        | "propertyNames"
        | "then"
        | "unevaluatedItems"
        | "unevaluatedProperties" => Takes::Schema,
        "$defs" | "definitions" | "dependencies" | "dependentSchemas" | "patternProperties"
        | "properties" => Takes::SchemaMap,
        _ => return None,
    })
}

pub fn flaws(schema: &Node) -> Vec<Flaw<'_>> {
    let mut walk = Walk::default();
    walk.schema(schema, "configSchema".to_owned(), 0);
    for (path, node) in walk.references.iter().take(MAX_REFS) {
        let target = node.as_str().unwrap_or_default();
        // With nested `$id`s a reference has more than one base, so its target is not judged.
        let is_found = walk.has_nested_id
            || match target.split_once('#') {
                Some(("", "")) => true,
                Some(("", pointer)) if pointer.starts_with('/') => {
                    pointer.contains('%') || follow(schema, target).is_some_and(is_schema)
                }
                Some(("", anchor)) => walk.anchors.contains(anchor),
                _ => schema.get("$id").is_some(),
            };
        if !is_found {
            walk.flaws.push(Flaw {
                path: path.clone(),
                node,
                takes: Takes::Reference,
            });
        }
    }
    walk.flaws
}

/// The target of a `$ref` of the form `#/a/b`.
pub fn follow<'n>(root: &'n Node, reference: &str) -> Option<&'n Node> {
    reference
        .strip_prefix("#/")?
        .split('/')
        .try_fold(root, |node, step| match node.as_array() {
            Some(items) => items.get(step.parse::<usize>().ok()?),
            None => node.get(&step.replace("~1", "/").replace("~0", "~")),
        })
}

fn is_schema(node: &Node) -> bool {
    matches!(node.value, Value::Object(_) | Value::Bool(_))
}

fn is_text_list(node: &Node) -> bool {
    node.as_array()
        .is_some_and(|items| items.iter().all(|item| item.as_str().is_some()))
}

fn is_distinct(node: &Node) -> bool {
    let mut seen = HashSet::new();
    node.as_array().is_some_and(|items| {
        items
            .iter()
            .all(|item| seen.insert(item.to_json().to_string()))
    })
}

/// What may follow a backslash under the `u` flag, with which the host compiles a pattern.
/// The flag forbids `\:` too, but the host repairs that one.
const ESCAPES: &str = r"^$\.*+?()[]{}|/:bBcdDfknpPrsStuvwWx0123456789";

/// Only brackets and escapes are judged: JavaScript's syntax differs from that of any engine here.
fn is_pattern(pattern: &str) -> bool {
    let (mut groups, mut in_class) = (0_usize, false);
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => match chars.next() {
                Some(next) if ESCAPES.contains(next) || in_class && next == '-' => {}
                _ => return false,
            },
            '[' => in_class = true,
            ']' => in_class = false,
            '(' if !in_class => groups += 1,
            ')' if !in_class && groups == 0 => return false,
            ')' if !in_class => groups -= 1,
            _ => {}
        }
    }
    groups == 0 && !in_class
}

#[derive(Default)]
struct Walk<'n> {
    flaws: Vec<Flaw<'n>>,
    references: Vec<(String, &'n Node)>,
    anchors: HashSet<&'n str>,
    has_nested_id: bool,
}

impl<'n> Walk<'n> {
    fn schema(&mut self, schema: &'n Node, path: String, depth: usize) {
        if !is_schema(schema) {
            return self.flaws.push(Flaw {
                path,
                node: schema,
                takes: Takes::Schema,
            });
        }
        if depth > MAX_DEPTH {
            return;
        }
        let has_type = schema.get("type").is_some();
        for member in super::files::kept_members(schema) {
            let (keyword, node) = (member.key.as_str(), &member.node);
            let Some(takes) = takes(keyword, node) else {
                continue;
            };
            let path = format!("{path}.{keyword}");
            let items = node.as_array().unwrap_or_default();
            let is_type = |node: &Node| node.as_str().is_some_and(|name| TYPES.contains(&name));
            let holds = match takes {
                Takes::Type => {
                    is_type(node)
                        || !items.is_empty() && items.iter().all(is_type) && is_distinct(node)
                }
                Takes::Text | Takes::Reference => node.as_str().is_some(),
                Takes::Pattern => node.as_str().is_some_and(is_pattern),
                Takes::Number => node.as_f64().is_some(),
                Takes::Positive => node.as_f64().is_some_and(|number| number > 0.0),
                Takes::Count => node
                    .as_f64()
                    .is_some_and(|count| count >= 0.0 && count.fract() == 0.0),
                Takes::Boolean => node.as_bool().is_some(),
                Takes::Nullable => node.as_bool().is_some() && has_type,
                Takes::Names => is_text_list(node) && is_distinct(node),
                Takes::Values => !items.is_empty() && is_distinct(node),
                Takes::NameLists => node
                    .as_object()
                    .is_some_and(|lists| lists.iter().all(|list| is_text_list(&list.node))),
                Takes::Schema => is_schema(node),
                Takes::Schemas => {
                    node.as_array().is_some() && (!items.is_empty() || !keyword.ends_with("Of"))
                }
                Takes::SchemaMap => node.as_object().is_some(),
            };
            if holds {
                self.descend(keyword, takes, node, path, depth);
            } else {
                self.flaws.push(Flaw { path, node, takes });
            }
        }
    }

    fn descend(&mut self, keyword: &str, takes: Takes, node: &'n Node, path: String, depth: usize) {
        match takes {
            Takes::Reference => self.references.push((path, node)),
            Takes::Text if keyword == "$id" => self.has_nested_id |= depth > 0,
            Takes::Text if keyword.ends_with("nchor") => self.anchors.extend(node.as_str()),
            Takes::Schema => self.schema(node, path, depth + 1),
            Takes::Schemas => {
                for (index, item) in node.as_array().unwrap_or_default().iter().enumerate() {
                    self.schema(item, format!("{path}[{index}]"), depth + 1);
                }
            }
            Takes::SchemaMap => {
                for member in super::files::kept_members(node) {
                    if keyword != "dependencies" || !is_text_list(&member.node) {
                        let key = crate::text::shorten(&member.key, 60);
                        self.schema(&member.node, format!("{path}.{key}"), depth + 1);
                    }
                }
            }
            _ => {}
        }
    }
}

/// The required keys that an empty config lacks even after the defaults are filled in.
pub fn unset_required(schema: &Node) -> Vec<(&str, Span)> {
    let has_default = |key: &str| {
        let property = schema
            .get("properties")
            .and_then(|properties| properties.get(key));
        property.is_some_and(|property| {
            let target = property
                .get("$ref")
                .and_then(|target| follow(schema, target.as_str()?));
            property
                .get("default")
                .or(target.and_then(|target| target.get("default")))
                .is_some()
        })
    };
    let required = schema
        .get("required")
        .and_then(Node::as_array)
        .unwrap_or_default();
    let keys = required
        .iter()
        .take(MAX_REFS)
        .filter_map(|key| Some((key.as_str()?, key.span)));
    keys.filter(|(key, _)| !has_default(key)).collect()
}
