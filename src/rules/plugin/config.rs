//! The `configSchema`, the hints that go with it, and the user's config.

use std::collections::{HashMap, HashSet};

use super::edits::{add_value, replace, string};
use super::refusals::shown;
use super::{alternatives, operator_entry, quoted};
use crate::host::plugin::files::{kept_members, trimmed};
use crate::host::plugin::schema::{self, Flaw, TYPES, Takes};
use crate::host::plugin::{Document, MANIFEST, Plugin};
use crate::parse::{Member, Node};
use crate::rules::{Context, Finding};
use crate::text::nearest;

/// The searches of a schema follow `$ref`s, which may loop, so each has these bounds.
const MAX_DEPTH: usize = 12;
const MAX_STEPS: usize = 20_000;

pub(super) fn check(cx: &Context, plugin: &Plugin, manifest: &Document) {
    let Some(root) = plugin
        .field("configSchema")
        .filter(|root| root.as_object().is_some())
    else {
        return;
    };
    let flaws = schema::flaws(root);
    for flaw in &flaws {
        cx.report(invalid_schema(flaw));
    }
    if flaws.is_empty() {
        let id = plugin.id().unwrap_or("<id>");
        match operator_entry(cx, id).and_then(|entry| entry.get("config")) {
            Some(config) => refused_config(cx, id, root, config),
            None => required_keys(cx, id, root),
        }
    }

    let mut keys = Keys {
        root,
        found: Vec::new(),
        open: HashSet::new(),
        steps: 0,
    };
    keys.collect(root, "", 0);
    let hints = plugin
        .field("uiHints")
        .map(kept_members)
        .unwrap_or_default();
    if keys.steps < MAX_STEPS {
        unknown_hints(cx, &keys, &hints);
    }
    unmarked_secrets(cx, manifest, &keys, &hints);
}

fn invalid_schema(flaw: &Flaw) -> Finding {
    let wanted = match flaw.takes {
        Takes::Type => &format!("{}, or a list of these", alternatives(&TYPES)),
        Takes::Text => "a string",
        Takes::Pattern => {
            "a regular expression with its brackets closed and no needless escape, such as `\\_`"
        }
        Takes::Reference => "a reference to a part of this schema, such as `#/$defs/name`",
        Takes::Number => "a number",
        Takes::Positive => "a number above 0",
        Takes::Count => "a whole number from 0 up",
        Takes::Boolean => "`true` or `false`",
        Takes::Nullable => "`true` or `false`, next to a `type`",
        Takes::Names => {
            "a list of distinct property names, on the object that has those properties"
        }
        Takes::Values => "a list of distinct values that is not empty",
        Takes::NameLists => "an object of lists of property names",
        Takes::Schema => "a schema, such as `{ \"type\": \"string\" }`",
        Takes::Schemas => "a list of schemas that is not empty",
        Takes::SchemaMap => "an object with a schema for each name",
    };
    let message = format!(
        "`{}` is {}, which is not valid JSON Schema, so the plugin fails when the host starts it.",
        flaw.path,
        match flaw.node.as_str() {
            Some(text) => format!("the string {}", quoted(text)),
            None => shown(flaw.node),
        }
    );
    let finding = Finding::new("plugin/invalid-schema", message).at(MANIFEST, flaw.node.span);
    let written = flaw.node.as_str().filter(|_| flaw.takes == Takes::Type);
    let meant = written.and_then(|name| match name {
        "int" => Some("integer"),
        "bool" => Some("boolean"),
        "float" => Some("number"),
        "str" | "text" => Some("string"),
        "list" => Some("array"),
        _ => nearest(name, TYPES),
    });
    match meant {
        Some(meant) => finding
            .help(format!("Write `{meant}`."))
            .unsafe_fix(replace(MANIFEST, flaw.node.span, string(meant))),
        None => finding.help(format!("Write {wanted}.")),
    }
}

fn required_keys(cx: &Context, id: &str, root: &Node) {
    for (key, span) in schema::unset_required(root) {
        let path = quoted(&format!("plugins.entries.{id}.config.{key}"));
        let message = format!(
            "{} is required and has no default, so the plugin fails until the user sets {path}.",
            quoted(key)
        );
        cx.report(Finding::new("plugin/config-required", message).at(MANIFEST, span));
    }
}

fn refused_config(cx: &Context, id: &str, root: &Node, config: &Node) {
    let mut json = root.to_json();
    if let Some(keywords) = json.as_object_mut() {
        keywords.remove("$schema");
    }
    let Ok(validator) = jsonschema::draft202012::new(&json) else {
        return;
    };
    let mut value = config.to_json();
    fill_defaults(root, &mut value, 0);
    for error in validator.iter_errors(&value).take(20) {
        // The host resolves variables and secret references first, to values that are not known here.
        let instance = error.instance();
        let is_pending = instance.as_str().is_some_and(|text| text.contains("${"))
            || instance.get("source").is_some() && instance.get("id").is_some();
        let keyword = format!("#{}", error.schema_path());
        let holder = schema::follow(
            root,
            keyword.rsplit_once('/').map_or("", |(holder, _)| holder),
        );
        if is_pending
            || instance.is_null() && holder.is_some_and(|holder| holder.get("nullable").is_some())
        {
            continue;
        }
        let path = format!(
            "plugins.entries.{id}.config{}",
            error.instance_path().to_string().replace('/', ".")
        );
        let message = format!(
            "The plugin fails with the given config. At {}: {}.",
            quoted(&path),
            error.masked()
        );
        let span = schema::follow(root, &keyword).unwrap_or(root).span;
        cx.report(Finding::new("plugin/config-refused", message).at(MANIFEST, span));
    }
}

fn fill_defaults(schema: &Node, value: &mut serde_json::Value, depth: usize) {
    let (Some(properties), Some(object)) = (schema.get("properties"), value.as_object_mut()) else {
        return;
    };
    for member in kept_members(properties)
        .into_iter()
        .filter(|_| depth < MAX_DEPTH)
    {
        if let Some(default) = member.node.get("default") {
            object
                .entry(member.key.as_str())
                .or_insert_with(|| default.to_json());
        }
        if let Some(inner) = object.get_mut(&member.key) {
            fill_defaults(&member.node, inner, depth + 1);
        }
    }
}

/// The config keys that a schema describes, as dotted paths with `*` for any name or item.
struct Keys<'n> {
    root: &'n Node,
    found: Vec<(String, &'n Member)>,
    /// The paths below which the schema does not list every key.
    open: HashSet<String>,
    steps: usize,
}

impl<'n> Keys<'n> {
    fn collect(&mut self, schema: &'n Node, prefix: &str, depth: usize) {
        self.steps += 1 + schema.as_object().map_or(0, <[_]>::len) / 8;
        if depth > MAX_DEPTH || self.steps > MAX_STEPS || prefix.len() > 500 {
            self.open.insert(prefix.to_owned());
            return;
        }
        let mut branches: Vec<&Node> = ["then", "else"]
            .iter()
            .filter_map(|key| schema.get(key))
            .collect();
        branches.extend(
            ["allOf", "anyOf", "oneOf"]
                .iter()
                .filter_map(|key| schema.get(key)?.as_array())
                .flatten(),
        );
        branches.extend(
            schema
                .get("$ref")
                .and_then(|target| schema::follow(self.root, target.as_str()?)),
        );
        for branch in &branches {
            self.collect(branch, prefix, depth + 1);
        }
        let properties = schema.get("properties");
        for member in properties.map(kept_members).unwrap_or_default() {
            if self.steps <= MAX_STEPS {
                let path = format!("{prefix}{}", member.key);
                self.collect(&member.node, &format!("{path}."), depth + 1);
                self.found.push((path, member));
            }
        }
        let rest = ["items", "additionalProperties"]
            .iter()
            .filter_map(|key| schema.get(key));
        let rest: Vec<_> = rest.filter(|rest| rest.as_bool() != Some(false)).collect();
        let is_free_object = properties.is_none()
            && branches.is_empty()
            && may_be(schema, "object")
            && schema.get("additionalProperties").is_none()
            && !prefix.is_empty();
        if is_free_object
            || !rest.is_empty() && !prefix.is_empty()
            || schema.get("patternProperties").is_some()
        {
            self.open.insert(prefix.to_owned());
        }
        for rest in rest {
            self.collect(rest, &format!("{prefix}*."), depth + 1);
        }
    }
}

fn may_be(schema: &Node, name: &str) -> bool {
    schema.get("type").is_none_or(|types| {
        let types = types.as_array().unwrap_or(std::slice::from_ref(types));
        types.iter().any(|own| own.as_str() == Some(name))
    })
}

/// A hint's path as `Keys` spells it.
fn hinted_path(hint: &str) -> String {
    hint.trim_start_matches('.').replace("[]", ".*")
}

fn unknown_hints(cx: &Context, keys: &Keys, hints: &[&Member]) {
    let known: HashSet<&str> = keys.found.iter().map(|(path, _)| path.as_str()).collect();
    let unknown = hints.iter().filter(|hint| {
        let path = hinted_path(&hint.key);
        let mut prefixes = path
            .match_indices('.')
            .take(MAX_DEPTH * 2)
            .map(|(at, _)| &path[..=at])
            .chain([""]);
        !path.is_empty()
            && !known.contains(path.as_str())
            && !prefixes.any(|prefix| keys.open.contains(prefix))
    });
    for hint in unknown.take(100) {
        let message = format!(
            "`uiHints` describes {}, which `configSchema` lacks, so the hint applies to nothing.",
            quoted(&hint.key)
        );
        let finding = Finding::new("plugin/unknown-ui-hint", message).at(MANIFEST, hint.key_span);
        cx.report(
            match nearest(&hint.key, keys.found.iter().map(|(path, _)| path.as_str())) {
                Some(meant) => finding.help(format!("Write {}.", quoted(meant))),
                None => finding,
            },
        );
    }
}

fn unmarked_secrets(cx: &Context, manifest: &Document, keys: &Keys, hints: &[&Member]) {
    let hints: HashMap<_, _> = hints
        .iter()
        .map(|hint| (hinted_path(&hint.key), *hint))
        .collect();
    let contracts = manifest.root.get("configContracts");
    let inputs =
        contracts.and_then(|contracts| contracts.get("secretInputs")?.get("paths")?.as_array());
    let inputs: HashSet<_> = inputs
        .unwrap_or_default()
        .iter()
        .filter_map(|input| trimmed(input.get("path")?))
        .collect();
    let is_marked = |path: &str| {
        inputs.contains(path)
            || hints
                .get(path)
                .is_some_and(|hint| hint.node.get("sensitive").is_some())
    };
    let mut seen = HashSet::new();
    for (path, member) in &keys.found {
        let holds_text = may_be(&member.node, "string")
            && ["enum", "const"]
                .iter()
                .all(|key| member.node.get(key).is_none());
        let is_meant = member.node.get("sensitive").and_then(Node::as_bool) == Some(true);
        let is_secret = is_meant || holds_text && looks_secret(&member.key);
        if !is_secret || is_marked(path) || !seen.insert(member.key_span) {
            continue;
        }
        let cause = match is_meant {
            true => "is marked sensitive in the schema, where the host does not look",
            false => "looks like a secret but is not marked sensitive",
        };
        let message = format!(
            "{} {cause}, so a settings form may show it in the clear.",
            quoted(path)
        );
        let finding = Finding::new("plugin/secret-not-sensitive", message)
            .at(MANIFEST, member.key_span)
            .help(format!(
                "Add `\"uiHints\": {{ {}: {{ \"sensitive\": true }} }}`.",
                string(path)
            ));
        let key = hints
            .get(path)
            .map_or(path.as_str(), |hint| hint.key.as_str());
        cx.report(
            match add_value(manifest, &["uiHints", key, "sensitive"], "true") {
                Some(edits) if is_meant => finding.safe_fix(edits),
                Some(edits) => finding.unsafe_fix(edits),
                None => finding,
            },
        );
    }
}

/// By its last word, so that `tokenFile` and `maxTokens` are not secrets.
fn looks_secret(key: &str) -> bool {
    #[rustfmt::skip]
    const ENDINGS: [&str; 15] = [
        "token", "secret", "password", "passwd", "passphrase", "mnemonic", "credential", "apikey",
        "privatekey", "secretkey", "accesskey", "signingkey", "encryptkey", "encryptionkey", "aeskey",
    ];
    let key = key.to_ascii_lowercase().replace(['_', '-'], "");
    ENDINGS.iter().any(|ending| key.ends_with(ending))
}
