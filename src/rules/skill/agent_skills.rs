//! Where a skill departs from the Agent Skills specification, which other agents enforce.

use unicode_normalization::UnicodeNormalization;

use super::{Subject, code, listed};
use crate::package::Encoding;
use crate::parse::frontmatter::lines;
use crate::parse::{Member, Node};
use crate::span::Span;

const KEYS: [&str; 6] = [
    "name",
    "description",
    "license",
    "compatibility",
    "allowed-tools",
    "metadata",
];
const MAX_CHARS: [(&str, usize); 3] = [("name", 64), ("description", 1024), ("compatibility", 500)];

pub(super) fn check(subject: Subject) {
    let rules = ["name", "too-long", "unknown-key", "metadata", "syntax"];
    let is_selected = rules
        .iter()
        .any(|rule| subject.cx.is_enabled(&format!("agent-skills/{rule}")));
    let Some(root) = subject
        .skill
        .frontmatter
        .root
        .as_ref()
        .filter(|_| is_selected)
    else {
        return;
    };
    name(subject);
    for (key, max) in MAX_CHARS {
        let Some(field) = subject.skill.frontmatter.field(key) else {
            continue;
        };
        let length = field.text.chars().count();
        if length > max {
            let message =
                format!("`{key}` has {length} characters; the specification allows {max}.");
            subject.report(subject.finding("agent-skills/too-long", field.key_span, message));
        }
    }
    let members = root.as_object().unwrap_or_default();
    let unknown: Vec<_> = members
        .iter()
        .filter(|member| !KEYS.contains(&&*member.key))
        .collect();
    if let Some(first) = unknown.first() {
        let keys = listed(unknown.iter().map(|member| &member.key));
        let message = format!("The specification's validator refuses {keys} at the top level.");
        subject.report(subject.finding("agent-skills/unknown-key", first.key_span, message));
    }
    root.member("metadata")
        .into_iter()
        .for_each(|member| metadata(subject, member));
    if let Some((span, what)) = loose_syntax(subject, root) {
        let message = format!("The specification's validator refuses {what}.");
        subject.report(subject.finding("agent-skills/syntax", span, message));
    }
}

fn name(subject: Subject) {
    const RULE: &str = "agent-skills/name";
    let Some(field) = subject.skill.frontmatter.field("name") else {
        let message = "The specification requires a `name`.";
        return subject.report(subject.finding(RULE, lines::around(subject.text(), 0), message));
    };
    let name: String = field.text.nfkc().collect();
    let is_word = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|c| c.is_alphanumeric() && !c.is_uppercase())
    };
    let folder = &subject.skill.folder_name;
    let demand = if !name.split('-').all(is_word) {
        "lower-case letters and digits with single hyphens between them".to_owned()
    } else if !folder.nfkc().eq(name.chars()) {
        format!("the folder's name, {}", code(folder))
    } else {
        return;
    };
    let message = format!("The specification wants `name` to be {demand}.");
    subject.report(subject.finding(RULE, field.span, message));
}

fn metadata(subject: Subject, member: &Member) {
    let is_nested =
        |inner: &&Member| inner.node.as_object().is_some() || inner.node.as_array().is_some();
    let wrong = match member.node.as_object() {
        Some(members) => members.iter().find(is_nested),
        None => Some(member).filter(|member| !member.node.is_null()),
    };
    if let Some(wrong) = wrong {
        let message = format!(
            "The specification wants `metadata` to map names to strings, but {} is {}.",
            code(&wrong.key),
            wrong.node.type_name()
        );
        subject.report(subject.finding("agent-skills/metadata", wrong.key_span, message));
    }
}

/// The first thing that the validator's subset of YAML lacks.
fn loose_syntax(subject: Subject, root: &Node) -> Option<(Span, &'static str)> {
    let (skill, text) = (subject.skill, subject.text());
    if skill.file.as_ref()?.encoding == Encoding::Utf8Bom {
        return Some((
            lines::around(text, 0),
            "a file that starts with a byte-order mark",
        ));
    }
    if let Some(repair) = skill.frontmatter.repairs.first() {
        return Some((repair.span, "this YAML error, which only OpenClaw repairs"));
    }
    let mut pending = vec![(root.span.start, root)];
    while let Some((lead, node)) = pending.pop() {
        let written = text
            .get(lead..node.span.end)
            .unwrap_or_default()
            .trim_start_matches([':', ' ', '\n']);
        let is_repeat = node.span.of(text).starts_with('*');
        if is_repeat || written.starts_with(['&', '!']) {
            return Some((node.span, "YAML anchors, aliases and tags"));
        }
        if node.span.of(text).starts_with(['{', '[']) {
            return Some((node.span, "values in brackets, such as inline JSON"));
        }
        let members = node.as_object().unwrap_or_default().iter().rev();
        pending.extend(members.map(|member| (member.key_span.end, &member.node)));
        let items = node.as_array().unwrap_or_default().iter().rev();
        pending.extend(items.map(|item| (item.span.start, item)));
    }
    None
}
