//! Keys that the host passes over because they are misspelt or stand in the wrong place.

use super::edit::{self, Change};
use super::{Subject, code, gates, namespace};
use crate::host::skill::Metadata;
use crate::host::skill::metadata::{NAMESPACES, list};
use crate::model::Severity;
use crate::parse::{Member, Node};
use crate::text::nearest;

pub(super) const TOP_LEVEL: &[&str] = &[
    "name",
    "description",
    "metadata",
    "user-invocable",
    "disable-model-invocation",
    "command-dispatch",
    "command-tool",
    "command-arg-mode",
    "homepage",
    "emoji",
];
/// The keys of a namespace that decide whether and how a skill runs.
pub(super) const GATES: &[&str] = &[
    "requires",
    "install",
    "os",
    "always",
    "primaryEnv",
    "skillKey",
];
pub(super) const IN_NAMESPACE: &[&str] = &[
    "requires",
    "install",
    "os",
    "always",
    "primaryEnv",
    "skillKey",
    "emoji",
    "homepage",
];
pub(super) const IN_REQUIRES: &[&str] = &["bins", "anyBins", "env", "config"];

/// Other words for a key that the host knows.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("description", &["desc"]),
    ("requires", &["requirements", "required"]),
    ("install", &["installation", "installers"]),
    ("os", &["platform", "platforms"]),
    (
        "bins",
        &[
            "binaries",
            "binary",
            "commands",
            "cmds",
            "executables",
            "programs",
        ],
    ),
    ("sha256", &["checksum", "hash", "sha"]),
    ("env", &["envvars", "environment", "envvar"]),
];
/// Words of their own that are one slip away from a known key.
const OTHER_WORDS: &[&str] = &[
    "names", "same", "game", "emojis", "oss", "id", "is", "on", "or",
];
/// Bounds the fixes, each of which parses the file again.
const MAX_MEMBERS: usize = 64;

/// The known key that `key` misspells or rewords.
pub(super) fn meant(key: &str, known: &[&'static str]) -> Option<&'static str> {
    if known.contains(&key) || OTHER_WORDS.contains(&key) {
        return None;
    }
    let bare = |word: &str| word.replace(['-', '_', ' '], "").to_lowercase();
    let word = bare(key);
    let synonym = || {
        SYNONYMS
            .iter()
            .find(|(name, words)| known.contains(name) && words.contains(&&*word))
    };
    let respelt = known.iter().copied().find(|name| bare(name) == word);
    respelt
        .or_else(|| synonym().map(|(name, _)| *name))
        .or_else(|| nearest(key, known.iter().copied()))
}

/// The path of the namespace that the host reads, or would.
pub(super) fn namespace_path<'a>(subject: Subject<'a>) -> [&'a str; 2] {
    let metadata = subject.skill.metadata.as_ref();
    [
        "metadata",
        metadata.map_or(NAMESPACES[0], |metadata| &metadata.block.key),
    ]
}

/// The members that count: of a repeated key, JSON keeps the last.
pub(super) fn members(node: &Node) -> impl Iterator<Item = &Member> {
    let all = node.as_object().unwrap_or_default();
    let all = &all[..all.len().min(MAX_MEMBERS)];
    let is_last = move |&(index, member): &(usize, &Member)| {
        all[index + 1..].iter().all(|later| later.key != member.key)
    };
    all.iter()
        .enumerate()
        .filter(is_last)
        .map(|(_, member)| member)
}

pub(super) fn check(subject: Subject) {
    if let Some(root) = &subject.skill.frontmatter.root {
        members(root).for_each(|member| top_level(subject, root, member));
    }
    let Some(metadata) = &subject.skill.metadata else {
        return;
    };
    let block = &metadata.block.node;
    members(block).for_each(|member| in_namespace(subject, block, member));
    if let Some(requires) = block.get("requires") {
        members(requires).for_each(|member| in_requires(subject, requires, member));
    }
}

fn top_level(subject: Subject, root: &Node, member: &Member) {
    let key = member.key.as_str();
    let namespace = namespace_path(subject);
    if let Some(name) = NAMESPACES
        .iter()
        .find(|name| key.trim_start_matches("metadata.") == **name)
    {
        if member.node.as_object().is_some() {
            misplaced(subject, member, &[key], &["metadata"], name);
        }
    } else if GATES.contains(&key) {
        if is_lost_gate(subject, member) {
            misplaced(subject, member, &[key], &namespace, key);
        }
    } else if matches!(key, "env" | "bins" | "anyBins") {
        if is_lost_requirement(subject, member) {
            misplaced(
                subject,
                member,
                &[key],
                &[namespace[0], namespace[1], "requires"],
                key,
            );
        }
    } else if !(key.starts_with("command_") && TOP_LEVEL.contains(&&*key.replace('_', "-"))) {
        // A lost description has a finding of its own.
        let known = meant(key, TOP_LEVEL).filter(|known| *known != "description");
        known
            .into_iter()
            .for_each(|known| misspelt(subject, root, member, known));
    }
}

/// Whether `member` says something that the namespace which the host reads does not.
pub(super) fn is_lost_gate(subject: Subject, member: &Member) -> bool {
    let kept = subject
        .skill
        .metadata
        .as_ref()
        .and_then(|kept| kept.block.node.get(&member.key));
    let is_empty = member.node.is_null() || member.node.as_array().is_some_and(<[_]>::is_empty);
    !is_empty && kept.is_none_or(|kept| kept.to_json() != member.node.to_json())
}

/// Whether `member`, found below the top level, would change how the skill is invoked.
pub(super) fn is_lost_flag(subject: Subject, member: &Member) -> bool {
    let key = member.key.as_str();
    let is_default = member.node.as_bool() == Some(key == "user-invocable");
    key.contains('-')
        && TOP_LEVEL.contains(&key)
        && !is_default
        && subject.skill.frontmatter.field(key).is_none()
}

fn is_lost_requirement(subject: Subject, member: &Member) -> bool {
    let mut names = list(Some(&member.node));
    names.extend(members(&member.node).map(|inner| inner.key.clone()));
    let Some(kept) = &subject.skill.metadata else {
        return !names.is_empty();
    };
    let is_kept = |name: &String| {
        kept.variables()
            .chain(kept.programs())
            .chain(
                kept.requires
                    .iter()
                    .flat_map(|requires| &requires.config)
                    .map(String::as_str),
            )
            .any(|kept| kept == name)
    };
    // Entries that describe variables one by one are ClawHub's form; they add to `requires`.
    let is_described =
        |name: &String| name.starts_with("[object") && kept.variables().next().is_some();
    names
        .iter()
        .take(MAX_MEMBERS)
        .any(|name| !is_kept(name) && !is_described(name))
}

fn in_namespace(subject: Subject, block: &Node, member: &Member) {
    let key = member.key.as_str();
    let [metadata, namespace] = namespace_path(subject);
    let from = [metadata, namespace, key];
    // ClawHub has a `config` of its own here, which is an object.
    let is_path_list = key == "config"
        && member
            .node
            .as_array()
            .is_some_and(|items| items.iter().all(|item| item.as_str().is_some()));
    if matches!(key, "env" | "bins" | "anyBins") || is_path_list {
        if is_lost_requirement(subject, member) {
            misplaced(
                subject,
                member,
                &from,
                &[metadata, namespace, "requires"],
                key,
            );
        }
    } else if is_lost_flag(subject, member) {
        misplaced(subject, member, &from, &[], key);
    } else if let Some(known) = meant(key, IN_NAMESPACE) {
        misspelt(subject, block, member, known);
    }
}

fn in_requires(subject: Subject, requires: &Node, member: &Member) {
    let key = member.key.as_str();
    let namespace = namespace_path(subject);
    if IN_REQUIRES.contains(&key) {
        return;
    }
    if IN_NAMESPACE.contains(&key) {
        if is_lost_gate(subject, member) {
            let from = [namespace[0], namespace[1], "requires", key];
            misplaced(subject, member, &from, &namespace, key);
        }
    } else if let Some(known) =
        meant(key, IN_REQUIRES).filter(|known| requires.get(known).is_none())
    {
        misspelt(subject, requires, member, known);
    } else if !member.node.as_array().is_some_and(<[_]>::is_empty) {
        let message = format!(
            "The host does not read {}, so it offers the skill whether or not this is met.",
            code(&format!("requires.{key}"))
        );
        let mut finding = subject.finding("skill/unknown-requirement", member.key_span, message);
        if let Some(known) = meant(key, IN_REQUIRES) {
            finding = finding.help(format!("Add its items to `{known}`."));
        }
        let is_a_note = key.to_lowercase().contains("optional");
        subject.report(if is_a_note {
            finding.severity(Severity::Info)
        } else {
            finding
        });
    }
}

fn misspelt(subject: Subject, parent: &Node, member: &Member, known: &str) {
    if parent.get(known).is_some() {
        return;
    }
    let message = format!(
        "The host does not know the key {} and ignores it.",
        code(&member.key)
    );
    let finding = subject
        .finding("skill/misspelt-key", member.key_span, message)
        .help(format!("Write `{known}`."));
    // A new name changes what users call, and a reworded key may hold another shape of value.
    let is_slip = strsim::osa_distance(&member.key.to_lowercase(), &known.to_lowercase()) <= 2;
    let change = Change::key(subject.text(), member, known);
    let is_safe = is_slip
        && known != "name"
        && change
            .as_ref()
            .is_some_and(|change| is_harmless(subject, change));
    subject.report(subject.fixed(finding, change, is_safe));
}

/// Reports `member`, which the host reads only as `key` of the object at `into`.
pub(super) fn misplaced(
    subject: Subject,
    member: &Member,
    from: &[&str],
    into: &[&str],
    key: &str,
) {
    let place = match into {
        [] => "at the top level of the frontmatter".to_owned(),
        _ => format!("as {}", code(&[into, &[key]].concat().join("."))),
    };
    let (message, help) = match from {
        [dotted] if dotted.contains('.') => (
            format!(
                "A dot does not nest YAML keys, so the host ignores {}.",
                code(dotted)
            ),
            format!("Write `metadata:`, and `{key}:` indented below it."),
        ),
        _ => (
            format!(
                "The host ignores {} here; it reads it only {place}.",
                code(&from.join("."))
            ),
            format!("Write it {place}."),
        ),
    };
    let finding = subject
        .finding("skill/misplaced-key", member.key_span, message)
        .help(help);
    // A new namespace would hide one that `skill/metadata-ignored` is about to rename.
    let change = edit::moved(subject.skill, from, into, key)
        .filter(|_| gates::fits(key, &member.node) && !namespace::awaits_renaming(subject));
    // Outside `requires`, a variable or a setting may well be optional.
    let is_safe = !matches!(key, "env" | "config")
        && change
            .as_ref()
            .is_some_and(|change| is_harmless(subject, change));
    subject.report(subject.fixed(finding, change, is_safe));
}

/// Whether the host then keeps all that it keeps now, and gains no gate that nothing can meet.
pub(super) fn is_harmless(subject: Subject, change: &Change) -> bool {
    let (before, after) = (&subject.skill.metadata, change.result(subject.skill));
    let Some(after) = &after.metadata else {
        return before.is_none() && after.frontmatter.problem.is_none();
    };
    let is_same_block = |before: &Metadata| before.block.key == after.block.key;
    before.as_ref().is_none_or(is_same_block) && gates::can_be_met(after)
}
