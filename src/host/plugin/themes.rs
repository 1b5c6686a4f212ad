//! The `themes` field of a manifest.

use std::collections::HashSet;

use super::fault::{Expected, Problem};
use super::files::trimmed;
use super::manifest::{Check, is_lowercase_id, is_portable_file, text, undotted};
use crate::parse::{Node, Value};
use crate::text::is_unprintable;

const BUILT_IN_HATS: &[&str] = &["fedora", "crown", "santa", "party", "pumpkin"];
const BUILT_IN_CRITTERS: &[&str] = &["penguin", "fedora"];
const MAX_ARTWORK: usize = 8;

pub(super) fn check(check: &mut Check, node: &Node, plugin_id: Option<&Node>) {
    let themes = check.list("themes", node, 0, 32);
    if let Some(id) = plugin_id.filter(|_| !themes.is_empty()) {
        check.expect(
            trimmed(id).is_some_and(can_own_themes),
            "id",
            Expected::ThemeOwner,
            id,
        );
    }
    let mut ids = HashSet::new();
    for (path, theme) in themes {
        if !check.closed(
            &path,
            theme,
            &["id", "name", "description", "source", "hats", "critters"],
        ) {
            continue;
        }
        let id = check.required(
            theme,
            &path,
            "id",
            Expected::LocalId { max: 64 },
            text(|id| is_local_id(id, 64)),
        );
        if let Some((id, value)) = id.zip(id.and_then(Node::as_str))
            && !ids.insert(value)
        {
            check.refuse(
                id.span,
                Problem::Repeated {
                    path: "themes".to_owned(),
                    value: value.to_owned(),
                },
            );
        }
        for (key, max) in [("name", 80), ("description", 320)] {
            check.required(theme, &path, key, Expected::Line { max }, |node| {
                trimmed(node).is_some_and(|line| line.encode_utf16().count() <= max)
                    && text(|line| !line.contains(|c: char| c.is_ascii_control()))(node)
            });
        }
        source(check, theme, &path, ".json");
        if let Some(hats) = theme.get("hats") {
            for (path, hat) in artwork(check, &format!("{path}.hats"), hats, BUILT_IN_HATS) {
                check.expect(
                    is_file(hat, ".svg"),
                    &path,
                    Expected::FileInside { suffix: ".svg" },
                    hat,
                );
            }
        }
        if let Some(critters) = theme.get("critters") {
            for (path, node) in artwork(
                check,
                &format!("{path}.critters"),
                critters,
                BUILT_IN_CRITTERS,
            ) {
                critter(check, &path, node);
            }
        }
    }
}

fn can_own_themes(id: &str) -> bool {
    let lowercase = id.to_ascii_lowercase();
    let mut parts = lowercase.strip_prefix('@').unwrap_or(&lowercase).split('/');
    id.len() <= 254
        && id.split('/').next() != Some("user")
        && parts.all(|part| is_lowercase_id(part, "._-"))
}

fn is_local_id(id: &str, max: usize) -> bool {
    id.len() <= max && is_lowercase_id(id, "_-")
}

fn is_file(node: &Node, suffix: &str) -> bool {
    text(|path| is_portable_file(&undotted(path).to_ascii_lowercase(), suffix))(node)
}

fn source(check: &mut Check, parent: &Node, path: &str, suffix: &'static str) {
    check.required(
        parent,
        path,
        "source",
        Expected::FileInside { suffix },
        |node| is_file(node, suffix),
    );
}

/// Checks a map of artwork and its ids, and returns its values with their paths.
fn artwork<'n>(
    check: &mut Check,
    path: &str,
    node: &'n Node,
    built_in: &'static [&'static str],
) -> Vec<(String, &'n Node)> {
    let fits = node
        .as_object()
        .is_some_and(|members| members.len() <= MAX_ARTWORK);
    check.expect(fits, path, Expected::MapOf { max: MAX_ARTWORK }, node);
    let mut ids = HashSet::new();
    let mut values = Vec::new();
    for member in node.as_object().unwrap_or_default() {
        let key = Node {
            value: Value::String(member.key.clone()),
            span: member.key_span,
        };
        let key_path = format!("{path} key");
        check.expect(
            is_local_id(&member.key, 32),
            &key_path,
            Expected::LocalId { max: 32 },
            &key,
        );
        check.expect(
            !built_in.contains(&member.key.as_str()),
            &key_path,
            Expected::NoneOf(built_in),
            &key,
        );
        if !ids.insert(&member.key) {
            check.refuse(
                key.span,
                Problem::Repeated {
                    path: path.to_owned(),
                    value: member.key.clone(),
                },
            );
        }
        values.push((format!("{path}.{}", member.key), &member.node));
    }
    values
}

fn critter(check: &mut Check, path: &str, node: &Node) {
    if !check.closed(path, node, &["source", "title", "crossMs"]) {
        return;
    }
    source(check, node, path, ".svg");
    if let Some(title) = node.get("title") {
        let fits =
            text(|title| title.encode_utf16().count() <= 60 && !title.contains(is_unprintable));
        check.expect(
            fits(title),
            &format!("{path}.title"),
            Expected::Line { max: 60 },
            title,
        );
    }
    if let Some(time) = node.get("crossMs") {
        let (min, max) = (5_000, 90_000);
        let fits = time
            .as_f64()
            .is_some_and(|ms| ms.fract() == 0.0 && (f64::from(min)..=f64::from(max)).contains(&ms));
        check.expect(
            fits,
            &format!("{path}.crossMs"),
            Expected::Integer { min, max },
            time,
        );
    }
}
