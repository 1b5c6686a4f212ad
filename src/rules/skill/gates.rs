//! Values in the namespace that the host reads: wrong types, and gates that nothing can meet.

use super::edit::Change;
use super::keys::IN_REQUIRES;
use super::{Subject, code};
use crate::host::skill::metadata::list;
use crate::host::skill::{Metadata, flag};
use crate::parse::frontmatter::javascript::{json, quoted};
use crate::parse::{Member, Node, Value};
use crate::text::nearest;

/// Node's names for the systems that it runs on.
const PLATFORMS: [&str; 8] = [
    "darwin", "linux", "win32", "android", "freebsd", "openbsd", "sunos", "aix",
];

const TYPES: [(&str, &str); 7] = [
    ("always", "a boolean"),
    ("emoji", "a string"),
    ("homepage", "a string"),
    ("skillKey", "a string"),
    ("primaryEnv", "a string"),
    ("requires", "an object"),
    ("install", "a list"),
];

/// Whether the host would make use of `node` as the value of `key`, were it in the right place.
pub(super) fn fits(key: &str, node: &Node) -> bool {
    match TYPES.iter().find(|(name, _)| *name == key) {
        Some((_, wanted)) => node.type_name() == *wanted,
        None if key == "os" || IN_REQUIRES.contains(&key) => !list(Some(node)).is_empty(),
        None => true,
    }
}

pub(super) fn check(subject: Subject) {
    let Some(metadata) = &subject.skill.metadata else {
        return;
    };
    let block = &metadata.block.node;
    for (key, wanted) in TYPES {
        if let Some(member) = block
            .member(key)
            .filter(|member| member.node.type_name() != wanted)
        {
            wrong_type(subject, member, key, wanted);
        }
    }
    platforms(subject, block, "the skill is never offered");
    let requires = block.get("requires");
    for member in IN_REQUIRES.iter().filter_map(|key| requires?.member(key)) {
        requirements(subject, member);
    }
    let has_requirements = metadata
        .requires
        .as_ref()
        .is_some_and(|requires| *requires != Default::default());
    if let Some(always) = block
        .member("always")
        .filter(|_| metadata.always == Some(true) && has_requirements)
    {
        let message = "`always: true` makes the host skip `requires`, so it offers the skill where it cannot work.";
        subject.report(subject.finding("skill/requires-skipped", always.key_span, message));
    }
}

fn wrong_type(subject: Subject, member: &Member, path: &str, wanted: &str) {
    let node = &member.node;
    let written = node.span.of(subject.text());
    let replacement = match (&node.value, wanted) {
        (Value::Null, _) => return,
        (Value::Array(items), _) if items.is_empty() => return,
        (Value::Object(members), _) if members.is_empty() => return,
        (Value::String(text), "a boolean") => flag(text).map(|flag| flag.to_string()),
        (Value::Number(_), "a string") => Some(quoted(written)),
        (Value::Array(items), "a string") if items.len() == 1 => items[0].as_str().map(quoted),
        (Value::Object(_), "a list") if path == "install" && written.starts_with('{') => {
            Some(format!("[{written}]"))
        }
        _ => None,
    };
    let message = format!(
        "`{path}` is {}, not {wanted}, so the host ignores it.",
        node.type_name()
    );
    let help = match (&replacement, path) {
        (Some(value), _) => format!("Write {}.", code(value)),
        (None, "requires") => "Say what each item is: `{\"bins\": […], \"env\": […]}`.".to_owned(),
        (None, _) => format!("Write it as {wanted}."),
    };
    let finding = subject
        .finding("skill/metadata-type", member.key_span, message)
        .help(help);
    let is_read = |change: &Change| {
        let after = change.result(subject.skill).metadata;
        after.is_some_and(|after| {
            after
                .block
                .node
                .get(path)
                .is_some_and(|node| node.type_name() == wanted)
        })
    };
    let change = replacement
        .map(|value| Change::new(node.span, value))
        .filter(is_read);
    subject.report(subject.fixed(finding, change, true));
}

/// The items of a list, each with the node that holds it. A string holds all of its own.
fn items(node: &Node) -> Vec<(String, &Node)> {
    let own = |node| list(Some(node)).into_iter().map(move |item| (item, node));
    match node.as_array() {
        Some(items) => items
            .iter()
            .map(|item| {
                (
                    item.as_str()
                        .map_or_else(|| json(item), |text| text.trim().to_owned()),
                    item,
                )
            })
            .filter(|(text, _)| !text.is_empty())
            .collect(),
        None => own(node).collect(),
    }
}

fn platform_meant(name: &str) -> Option<&'static str> {
    match &*name.to_lowercase().replace([' ', '-', '_'], "") {
        "macos" | "mac" | "osx" | "macosx" => Some("darwin"),
        "windows" | "win" | "win64" => Some("win32"),
        other => nearest(other, PLATFORMS[..3].iter().copied()),
    }
}

/// Checks the `os` of a namespace or an install spec. `effect` is what a failed match leads to.
pub(super) fn platforms(subject: Subject, parent: &Node, effect: &str) {
    let Some(member) = parent.member("os") else {
        return;
    };
    if member.node.as_array().is_none() && member.node.as_str().is_none() {
        return wrong_type(subject, member, "os", "a list");
    }
    let items = items(&member.node);
    let is_listed = |platform: &str| items.iter().any(|(name, _)| name == platform);
    let matches_any = PLATFORMS.iter().any(|platform| is_listed(platform));
    for (name, node) in items.iter().take(PLATFORMS.len() * 2) {
        let meant = platform_meant(name);
        if PLATFORMS.contains(&&**name) || meant.is_some_and(is_listed) {
            continue;
        }
        let place = if matches_any || items.len() > 1 {
            " there"
        } else {
            ""
        };
        let message = format!(
            "The host calls no system {}, so {effect}{place}.",
            code(name)
        );
        let mut finding = subject.finding("skill/unknown-os", node.span, message);
        if let Some(meant) = meant {
            let old = node.as_str().unwrap_or_default();
            let parts = old.split(',').map(|part| match platform_meant(part) {
                Some(platform) => part.replace(part.trim(), platform),
                None => part.to_owned(),
            });
            let change = Change::word(
                subject.text(),
                node.span,
                old,
                &parts.collect::<Vec<_>>().join(","),
            );
            finding = subject.fixed(finding.help(format!("Write `{meant}`.")), change, true);
        }
        subject.report(finding);
    }
}

/// Whether any machine could have a program, variable or setting of that name.
fn is_name(key: &str, name: &str) -> bool {
    !name.contains(|c: char| c.is_whitespace() || "<>=|,{}\"".contains(c))
        && (key != "env" || !name.contains(['$', ':']))
}

fn requirements(subject: Subject, member: &Member) {
    let (key, node) = (member.key.as_str(), &member.node);
    if node.as_array().is_none() && node.as_str().is_none() {
        return wrong_type(subject, member, &format!("requires.{key}"), "a list");
    }
    let Some((name, item)) = items(node)
        .into_iter()
        .find(|(name, _)| !is_name(key, name))
    else {
        return;
    };
    let what = match key {
        "env" => "an environment variable",
        "config" => "a setting",
        _ => "a program",
    };
    let taken = item
        .as_object()
        .map_or(name.as_str(), |_| "[object Object]");
    let effect = if key == "anyBins" {
        "this entry never matches"
    } else {
        "it never offers the skill"
    };
    let message = format!(
        "The host looks for {what} named {}, so {effect}.",
        code(taken)
    );
    subject.report(subject.finding("skill/unmeetable-requirement", item.span, message));
}

/// Whether some machine could meet the gates, once a misnamed system is corrected.
pub(super) fn can_be_met(metadata: &Metadata) -> bool {
    let is_system = |name: &String| PLATFORMS.contains(&&**name) || platform_meant(name).is_some();
    let are_names = |key, names: &[String]| names.iter().all(|name| is_name(key, name));
    (metadata.os.is_empty() || metadata.os.iter().any(is_system))
        && metadata.requires.as_ref().is_none_or(|requires| {
            are_names("bins", &requires.bins)
                && are_names("env", &requires.env)
                && are_names("config", &requires.config)
        })
}
