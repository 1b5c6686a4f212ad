//! No-break and wide spaces, as pasted from a web page, where YAML needs plain ones.

use super::Subject;
use super::edit::Change;
use crate::host::skill::{Metadata, Skill};
use crate::model::Severity;
use crate::parse::frontmatter::lines;
use crate::span::Span;

fn is_odd_space(c: char) -> bool {
    !c.is_ascii() && c.is_whitespace()
}

/// The indentation, any list dash, and any key with the gap after its colon.
fn lead(line: &str) -> &str {
    let content = line.trim_start_matches(|c: char| c.is_whitespace() || c == '-');
    let after_key =
        content.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_".contains(c));
    let rest = after_key.strip_prefix(':').map_or(content, str::trim_start);
    &line[..line.len() - rest.len()]
}

/// Whether such spaces change what the host reads. Other findings would then be only symptoms.
pub(super) fn check(subject: Subject) -> bool {
    let (skill, text) = (subject.skill, subject.text());
    let block = skill.frontmatter.block;
    let first = lines::spans(text, block).find_map(|line| {
        let (at, space) = lead(line.of(text))
            .char_indices()
            .find(|&(_, c)| is_odd_space(c))?;
        Some((line.start + at, space))
    });
    let Some((at, space)) = first else {
        return false;
    };
    let mended = block.of(text).split('\n').map(|line| {
        let (lead, rest) = line.split_at(lead(line).len());
        lead.replace(is_odd_space, " ") + rest
    });
    let change = Change::new(block, Vec::from_iter(mended).join("\n"));
    let after = change.result(skill);
    let is_refused = skill.frontmatter.problem.is_some() || skill.description.is_empty();
    let kept = |skill: &Skill| skill.metadata.as_ref().map(Metadata::to_json);
    let key_count = |skill: &Skill| skill.frontmatter.fields.len();
    let is_cause =
        is_refused || kept(&after) != kept(skill) || key_count(&after) < key_count(skill);
    if !after.loads() || !is_cause {
        return false;
    }
    let effect = match is_refused {
        true => "refuses the skill",
        false => "loses the keys that it should indent",
    };
    let message = format!(
        "This looks like a space but is U+{:04X}, which YAML takes for text, so the host {effect}.",
        u32::from(space)
    );
    let span = Span::new(at, at + space.len_utf8());
    let finding = subject.finding("skill/non-ascii-space", span, message);
    let finding = subject.fixed(finding, Some(change), true);
    match is_refused {
        true => subject.refuse(finding),
        false => subject.report(finding.severity(Severity::Warning)),
    }
    true
}
