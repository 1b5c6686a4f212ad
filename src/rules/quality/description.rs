//! The description, which is all that the agent sees when it picks a skill.
//!
//! The word lists are English. A word that is on none of them counts in the description's favour,
//! so one in another language is not called generic, and is not asked for English phrases.

use super::{is_among, weight};
use crate::host::skill::Skill;
use crate::rules::{Context, Finding};

const ADVISED_CHARS: usize = 500;
/// The Agent Skills specification's limit.
const MAX_CHARS: usize = 1_024;

/// Words that fit any skill.
const EMPTY_WORDS: &str = "a about agent agents ai all an and any anything are as assist assistance \
    assistant assists awesome basic be best can clawdbot cool custom demo describe description do does \
    doing everything example first for from general generic goes good great handle handles hello help \
    helper helpers helpful helping helps here i in is it its just many me minimal misc miscellaneous my \
    needed needs new nice of on one openclaw or other powerful provide provides purpose sample short \
    simple skill skills some something stuff task tasks test testing that the thing things this to tool \
    tools use used useful user users utilities utility various very what when whenever with work works \
    you your";

/// What a scaffold leaves where the description goes.
#[rustfmt::skip]
const TEMPLATE_PHRASES: [&str; 7] = [
    "what this skill does", "what the skill does", "what your skill does", "description goes here",
    "description here", "replace with description", "lorem ipsum",
];

/// Common in English, and words of no other widely written language.
const ENGLISH_WORDS: &str = "and the with from your that this using into their";

/// A description with one of these names an occasion.
const OCCASION_WORDS: &str = "when whenever if asks asked ask wants says mentions requests needs \
    trigger triggers triggered activate activates activated invoke invoked before after during while";
#[rustfmt::skip]
const OCCASION_PHRASES: [&str; 12] = [
    "use for", "use to", "use it", "use this", "use on", "used for", "used to", "useful for",
    "ideal for", "best for", "perfect for", "use cases",
];

pub(super) fn check(cx: &Context, skill: &Skill) {
    // A skill that the agent does not pick by its description needs no good one.
    let is_picked = skill.identity().is_some_and(|own| own.model_invocable);
    let Some(field) = skill.frontmatter.field("description").filter(|_| is_picked) else {
        return;
    };
    let report = |finding: Finding| cx.report(finding.at(&skill.path, field.span));
    let length = skill.description.chars().count();
    if length > ADVISED_CHARS {
        let message = format!(
            "The description has {length} characters. It is in every prompt, where all skills share 18,000 before the host shortens their descriptions."
        );
        report(
            Finding::new("quality/long-description", message).severity(weight(length > MAX_CHARS)),
        );
    }
    // A description that the host cut at a comment has its own finding.
    if skill.text()[field.span.end..]
        .trim_start_matches([' ', '\t'])
        .starts_with('#')
    {
        return;
    }
    let text = skill.description.to_lowercase();
    let words: Vec<_> = words(&text).collect();
    if let Some(fault) = emptiness(&text, &words, &skill.name.to_lowercase()) {
        let message =
            format!("The description {fault}, so the agent cannot tell when to use the skill.");
        report(Finding::new("quality/generic-description", message));
    } else if is_english(&words) && !names_occasion(&words) {
        report(Finding::new(
            "quality/no-when-to-use",
            "The description says what the skill does, but not when to use it.",
        ));
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| !c.is_alphanumeric());
    pieces.filter(|word| !word.is_empty())
}

fn emptiness(text: &str, all: &[&str], name: &str) -> Option<&'static str> {
    let opening = text.trim_start_matches(['[', '<', '{', '(', '"']);
    let is_marked = ["todo", "tbd", "fixme"].iter().any(|mark| {
        let rest = opening.strip_prefix(mark);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([':', ']', '>', '}']))
    });
    // Further on, such a phrase is more likely the subject of a skill about skills or layouts.
    let start = all[..all.len().min(8)].join(" ");
    let mut telling = all.iter().filter(|word| !is_among(EMPTY_WORDS, word));
    let is_short = || telling.clone().nth(4).is_none();
    if is_marked || TEMPLATE_PHRASES.iter().any(|phrase| start.contains(phrase)) && is_short() {
        return Some("is still a template's placeholder");
    }
    if telling.clone().next().is_none() {
        return Some("fits any skill");
    }
    // A script without spaces can say a great deal in what looks like one word.
    let parts: Vec<_> = words(name).take(3).filter(|part| part.is_ascii()).collect();
    let only_name = words(name).nth(2).is_none() && telling.all(|word| parts.contains(word));
    only_name.then_some("says no more than the name")
}

fn is_english(words: &[&str]) -> bool {
    let foreign = words.iter().filter(|word| !word.is_ascii()).count();
    foreign == 0 && words.iter().any(|word| is_among(ENGLISH_WORDS, word))
}

fn names_occasion(words: &[&str]) -> bool {
    let is_phrase = |pair: &[&str]| {
        let mut phrases = OCCASION_PHRASES.iter();
        phrases.any(|phrase| phrase.split_once(' ') == Some((pair[0], pair[1])))
    };
    words.iter().any(|word| is_among(OCCASION_WORDS, word)) || words.windows(2).any(is_phrase)
}
