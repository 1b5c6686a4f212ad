//! Changes to a skill file that keep its layout, quoting and comments.

use crate::host::skill::Skill;
use crate::parse::frontmatter::javascript::{json, quoted};
use crate::parse::frontmatter::lines;
use crate::parse::{Member, Node};
use crate::span::Span;

pub(super) struct Change {
    pub span: Span,
    pub text: String,
}

impl Change {
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { span, text }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::new(Span::new(at, at), text)
    }

    /// Replaces the key or string at `span`, inside any quotes, provided that it reads `old`.
    pub fn word(source: &str, span: Span, old: &str, new: &str) -> Option<Self> {
        let written = span.of(source);
        let quotes = (written.len() - lines::unquoted(written).len()) / 2;
        let inside = Span::new(span.start + quotes, span.end - quotes);
        (inside.of(source) == old).then(|| Self::new(inside, new))
    }

    pub fn key(source: &str, member: &Member, new: &str) -> Option<Self> {
        Self::word(source, member.key_span, &member.key, new)
    }

    /// The smallest single change that turns `before` into `after`.
    fn between(before: &str, after: &str) -> Self {
        let same = |(a, b): (char, char)| (a == b).then(|| a.len_utf8());
        let start: usize = before.chars().zip(after.chars()).map_while(same).sum();
        let tails = before[start..]
            .chars()
            .rev()
            .zip(after[start..].chars().rev());
        let tail: usize = tails.map_while(same).sum();
        Self::new(
            Span::new(start, before.len() - tail),
            &after[start..after.len() - tail],
        )
    }

    pub fn applied(&self, source: &str) -> String {
        [
            &source[..self.span.start],
            &self.text,
            &source[self.span.end..],
        ]
        .concat()
    }

    /// The skill as the host would read it after the change.
    pub fn result(&self, skill: &Skill) -> Skill {
        Skill::of_text(&self.applied(skill.text()), &skill.folder_name)
    }
}

/// Moves the member at `from` into the object at `into`, as `key`; missing objects are made.
/// Paths start at the frontmatter's root. Nothing if the place is taken or a value would change.
pub(super) fn moved(skill: &Skill, from: &[&str], into: &[&str], key: &str) -> Option<Change> {
    let result = move_member(skill.text(), from, into, key)?;
    Some(Change::between(skill.text(), &result))
}

/// Moves each of `keys` from the object at `from` to the one at `into`.
pub(super) fn moved_all(
    skill: &Skill,
    from: &[&str],
    keys: &[&str],
    into: &[&str],
) -> Option<Change> {
    let step = |text: String, key: &&str| move_member(&text, &[from, &[key]].concat(), into, key);
    let result = keys.iter().try_fold(skill.text().to_owned(), step)?;
    Some(Change::between(skill.text(), &result))
}

fn move_member(source: &str, from: &[&str], into: &[&str], key: &str) -> Option<String> {
    let skill = &Skill::of_text(source, "");
    let (_, member) = find(skill, from)?;
    let to = [into, &[key]].concat();
    let depth = (0..to.len()).rfind(|&depth| node_at(skill, &to[..depth]).is_some())?;
    if node_at(skill, &to).is_some() {
        return None;
    }
    let added = addition(source, node_at(skill, &to[..depth])?, &to[depth..], member)?;
    let middle = added.applied(source);
    let halfway = Skill::of_text(&middle, "");
    let (parent, old) = find(&halfway, from)?;
    let result = removal(&middle, parent, old).applied(&middle);

    let after = Skill::of_text(&result, "");
    let is_faithful = node_at(&after, &to)?.to_json() == member.node.to_json()
        && node_at(&after, from).is_none()
        && (&after.name, &after.description) == (&skill.name, &skill.description)
        && result.matches('#').count() == source.matches('#').count();
    is_faithful.then_some(result)
}

fn node_at<'s>(skill: &'s Skill, path: &[&str]) -> Option<&'s Node> {
    let (start, rest) = match path {
        ["metadata", rest @ ..] => (skill.metadata_value()?, rest),
        _ => (skill.frontmatter.root.as_ref()?, path),
    };
    rest.iter().try_fold(start, |node, key| node.get(key))
}

/// The member at `path`, and the object that holds it.
fn find<'s>(skill: &'s Skill, path: &[&str]) -> Option<(&'s Node, &'s Member)> {
    let (key, above) = path.split_last()?;
    let parent = node_at(skill, above)?;
    Some((parent, parent.member(key)?))
}

fn is_bracketed(source: &str, node: &Node) -> bool {
    node.span.of(source).starts_with('{')
}

/// The member's lines, if it starts one, and their indentation.
fn own_lines(source: &str, member: &Member) -> Option<(Span, usize)> {
    let start = lines::around(source, member.key_span.start).start;
    let lead = &source[start..member.key_span.start];
    let end = lines::around(source, member.node.span.end.max(member.key_span.end)).end;
    let is_whole =
        lead.trim().is_empty() && !source[member.node.span.end..end].contains([',', '}']);
    is_whole.then_some((Span::new(start, end), lead.len()))
}

/// Adds `member`'s value to the end of `object`, under the chain of new `keys`.
fn addition(source: &str, object: &Node, keys: &[&str], member: &Member) -> Option<Change> {
    let members = object.as_object()?;
    if is_bracketed(source, object) {
        let nested: Vec<_> = keys
            .iter()
            .map(|key| format!("{}: ", quoted(key)))
            .collect();
        let entry = nested.join("{") + &json(&member.node) + &"}".repeat(keys.len() - 1);
        return Some(match members.last() {
            Some(last) => Change::insert(last.node.span.end, format!(", {entry}")),
            None => Change::insert(object.span.start + 1, entry),
        });
    }
    let (last, mut indent) = own_lines(source, members.last()?)?;
    let mut entry = String::new();
    for key in keys {
        entry += &format!("\n{}{key}:", " ".repeat(indent));
        indent += 2;
    }
    match own_lines(source, member) {
        Some((own, old_indent)) => {
            let (_, value) = source[member.key_span.end..own.end].split_once(':')?;
            let old_break = format!("\n{}", " ".repeat(old_indent));
            entry += &value.replace(&old_break, &format!("\n{}", " ".repeat(indent - 2)));
        }
        None => entry += &format!(" {}", json(&member.node)),
    }
    Some(Change::insert(last.end, entry))
}

fn removal(source: &str, parent: &Node, member: &Member) -> Change {
    if let Some((own, _)) = own_lines(source, member).filter(|_| !is_bracketed(source, parent)) {
        return Change::new(Span::new(own.start, source.len().min(own.end + 1)), "");
    }
    let members = parent.as_object().unwrap_or_default();
    let start = member.key_span.start;
    let next = members.iter().find(|other| other.key_span.start > start);
    let previous = members.iter().rfind(|other| other.key_span.start < start);
    let span = match (previous, next) {
        (_, Some(next)) => Span::new(start, next.key_span.start),
        (Some(previous), None) => Span::new(previous.node.span.end, member.node.span.end),
        (None, None) => Span::new(start, member.node.span.end),
    };
    Change::new(span, "")
}
