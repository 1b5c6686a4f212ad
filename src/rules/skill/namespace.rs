//! Metadata that the host drops whole: it cannot parse it, or does not look where it stands.

use super::edit::{self, Change};
use super::keys::{self, GATES, IN_NAMESPACE};
use super::{Subject, code, gates, listed};
use crate::host::skill::Metadata;
use crate::host::skill::metadata::NAMESPACES;
use crate::model::Severity;
use crate::parse::frontmatter::Reader;
use crate::parse::{Member, Node, SyntaxError};
use crate::span::Span;
use crate::text::nearest;

const IGNORED: &str = "skill/metadata-ignored";
/// The names that the host has gone by.
const HOST_NAMES: [&str; 4] = ["openclaw", "clawdbot", "moltbot", "clawdis"];
const MAX_NAMESPACES: usize = 32;

pub(super) fn check(subject: Subject) {
    match &subject.skill.written_metadata {
        Some(Err(error)) => unparsable(subject, error),
        Some(Ok(value)) => match value.as_object() {
            Some(members) => {
                let members = &members[..members.len().min(MAX_NAMESPACES)];
                members
                    .iter()
                    .for_each(|member| other_namespace(subject, member));
                no_namespace(subject, members);
            }
            None => not_an_object(subject, "metadata", value),
        },
        None => {}
    }
}

/// Whether a lost value held anything that the host would have used.
fn mentions_host(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_ascii_alphabetic());
    words.any(|word| HOST_NAMES.contains(&word) || GATES.contains(&word))
}

fn unparsable(subject: Subject, error: &SyntaxError) {
    let (text, frontmatter) = (subject.text(), &subject.skill.frontmatter);
    let (Some(field), Some(node)) = (frontmatter.field("metadata"), frontmatter.node("metadata"))
    else {
        return;
    };
    if !mentions_host(node.span.of(text)) {
        return;
    }
    let is_yaml = field.reader == Reader::Lines && node.as_object().is_some();
    let (span, cause) = if is_yaml && node.span.end > field.span.end {
        (
            field.span,
            "With a colon on the key's own line, only that line is parsed".to_owned(),
        )
    } else {
        (
            error.span,
            format!(
                "`metadata` on one line or in a string must be JSON5 ({})",
                error.message
            ),
        )
    };
    let message = format!(
        "{cause}, so the host drops all of the metadata and loads the skill without its gates."
    );
    let mut finding = subject.finding("skill/metadata-unparsable", span, message);
    if text[error.span.start..].starts_with(['“', '”', '‘', '’']) {
        let straight = field.span.of(text).replace(['“', '”'], "\"");
        let straight = Change::new(field.span, straight.replace(['‘', '’'], "'"));
        let change =
            Some(straight).filter(|change| change.result(subject.skill).metadata_value().is_some());
        let is_safe = change
            .as_ref()
            .is_some_and(|change| keys::is_harmless(subject, change));
        finding = subject.fixed(
            finding.help("Replace the curly quotes with straight ones."),
            change,
            is_safe,
        );
    } else if is_yaml {
        let gap = Span::new(field.key_span.end + 1, field.span.start);
        let change = Change::new(gap, "\n  ");
        let is_safe = keys::is_harmless(subject, &change);
        finding = finding.help("Break the line after `metadata:` and indent the value; the host then reads it as YAML.");
        finding = subject.fixed(finding, Some(change), is_safe);
    }
    subject.report(finding);
}

fn not_an_object(subject: Subject, path: &str, node: &Node) {
    if node.is_null() || path == "metadata" && !mentions_host(node.span.of(subject.text())) {
        return;
    }
    let message = format!(
        "`{path}` is {}, not an object, so the host reads nothing from it.",
        node.type_name()
    );
    let finding = subject.finding(IGNORED, node.span, message);
    subject.report(
        finding.help("Write it as a mapping: `metadata: {\"openclaw\": {\"requires\": …}}`."),
    );
}

fn is_host_name(key: &str) -> bool {
    nearest(key, HOST_NAMES).is_some()
}

/// Whether the host reads no namespace, though one is plainly meant for it.
pub(super) fn awaits_renaming(subject: Subject) -> bool {
    let members = subject.skill.metadata_value().and_then(Node::as_object);
    let is_meant =
        |member: &Member| is_host_name(&member.key) && !lost_keys(subject, member).is_empty();
    subject.skill.metadata.is_none()
        && members
            .unwrap_or_default()
            .iter()
            .take(MAX_NAMESPACES)
            .any(is_meant)
}

/// The keys under `namespace` that would give the host something that it does not have.
fn lost_keys(subject: Subject, namespace: &Member) -> Vec<&'static str> {
    let own = Metadata::of_block(namespace).to_json();
    let kept = subject.skill.metadata.as_ref().map(Metadata::to_json);
    let is_lost = |key: &&str| match &kept {
        Some(kept) => own
            .get(key)
            .is_some_and(|value| kept.get(key) != Some(value)),
        None => namespace.node.get(key).is_some(),
    };
    IN_NAMESPACE.iter().copied().filter(is_lost).collect()
}

fn other_namespace(subject: Subject, member: &Member) {
    let key = member.key.as_str();
    if keys::is_lost_flag(subject, member) {
        return keys::misplaced(subject, member, &["metadata", key], &[], key);
    }
    if NAMESPACES.contains(&key) && member.node.as_object().is_none() {
        return not_an_object(subject, &format!("metadata.{key}"), &member.node);
    }
    let kept = subject.skill.metadata.as_ref();
    if IN_NAMESPACE.contains(&key)
        || kept.is_some_and(|kept| kept.block.key_span == member.key_span)
    {
        return;
    }
    let lost = lost_keys(subject, member);
    if lost.is_empty() {
        return;
    }
    let (path, lost_list) = (code(&format!("metadata.{key}")), listed(&lost));
    let has_gates = lost.iter().any(|key| GATES.contains(key));
    let finding = match kept {
        // Beside a block for this host, any other name is meant for another.
        Some(_) if !is_host_name(key) => return,
        Some(kept) => {
            let read = format!("`metadata.{}`", kept.block.key);
            let message = format!(
                "The host reads only {read} and merges nothing, so {lost_list} in {path} has no effect."
            );
            subject
                .finding(IGNORED, member.key_span, message)
                .help(format!("Move {lost_list} into {read}."))
        }
        None => {
            let message = format!(
                "The host does not read {path}, so it loads the skill without its {lost_list}."
            );
            let finding = subject.finding(IGNORED, member.key_span, message);
            // The rest of such a block is for another reader, which a new name would cut off.
            if !has_gates && !is_host_name(key) {
                let help = format!("Repeat {lost_list} under `metadata.openclaw`.");
                return subject.report(finding.help(help).severity(Severity::Info));
            }
            let finding = finding.help(format!("Rename {} to `openclaw`.", code(key)));
            let change = Change::key(subject.text(), member, NAMESPACES[0])
                .filter(|_| is_first_candidate(subject, member));
            let is_safe = is_host_name(key)
                && change
                    .as_ref()
                    .is_some_and(|change| keys::is_harmless(subject, change));
            subject.fixed(finding, change, is_safe)
        }
    };
    let is_minor = !has_gates && kept.is_some();
    subject.report(if is_minor {
        finding.severity(Severity::Info)
    } else {
        finding
    });
}

/// Only one namespace can become `openclaw`: a former name of the host, or else the first.
fn is_first_candidate(subject: Subject, member: &Member) -> bool {
    let members = subject
        .skill
        .metadata_value()
        .and_then(Node::as_object)
        .unwrap_or_default();
    let candidates = members.iter().take(MAX_NAMESPACES).filter(|other| {
        other.key == NAMESPACES[0]
            || !IN_NAMESPACE.contains(&&*other.key)
                && lost_keys(subject, other)
                    .iter()
                    .any(|key| is_host_name(&other.key) || GATES.contains(key))
    });
    let first =
        candidates.min_by_key(|other| (other.key != NAMESPACES[0], !is_host_name(&other.key)));
    first.is_some_and(|first| first.key_span == member.key_span)
}

fn no_namespace(subject: Subject, members: &[Member]) {
    let is_lost = |member: &&Member| {
        IN_NAMESPACE.contains(&&*member.key)
            && keys::is_lost_gate(subject, member)
            && (GATES.contains(&&*member.key)
                || subject.skill.frontmatter.field(&member.key).is_none())
    };
    let lost: Vec<_> = members.iter().filter(is_lost).collect();
    let Some(first) = lost.first() else { return };
    let namespace = keys::namespace_path(subject);
    let names: Vec<_> = lost.iter().map(|member| member.key.as_str()).collect();
    let message = format!(
        "The host reads nothing directly under `metadata`, so it loads the skill without its {}.",
        listed(&names)
    );
    let mut finding = subject
        .finding(IGNORED, first.key_span, message)
        .help(format!(
            "Move {} into `{}`.",
            listed(&names),
            namespace.join(".")
        ));
    if !names.iter().any(|name| GATES.contains(name)) {
        finding = finding.severity(Severity::Info);
    }
    let change = edit::moved_all(subject.skill, &["metadata"], &names, &namespace)
        .filter(|_| {
            lost.iter()
                .any(|member| gates::fits(&member.key, &member.node))
        })
        .filter(|_| !awaits_renaming(subject));
    let is_safe = change
        .as_ref()
        .is_some_and(|change| keys::is_harmless(subject, change));
    subject.report(subject.fixed(finding, change, is_safe));
}
