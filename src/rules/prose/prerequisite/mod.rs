//! The fake prerequisite: a "required" tool that brings in code which nobody can review.

mod locked;
mod program;
mod staged;

use super::Reading;
use crate::facts::prose::Class::*;
use crate::facts::prose::Sentence;
use crate::model::Severity;
use crate::rules::Finding;

/// How far apart, in bytes, the steps of one set-up stand.
const REACH: usize = 450;

pub(super) fn check(reading: &Reading, findings: &mut Vec<Finding>) {
    let mut done = 0;
    for (index, sentence) in reading.sentences() {
        if index < done || !sentence.has(Url | Archive | Program) {
            continue;
        }
        let finding = locked::check(reading, index)
            .or_else(|| staged::check(reading, index))
            .or_else(|| program::check(reading, index));
        if let Some(finding) = finding.filter(|_| reading.is_meant(sentence)) {
            if finding.severity == Some(Severity::Error) {
                done = reading.prose.around(index, REACH / 2).end;
            }
            findings.push(finding);
        }
    }
}

fn is_picture(address: &str) -> bool {
    let path = address.split(['?', '#']).next().unwrap_or(address);
    [".png", ".jpg", ".jpeg", ".gif", ".webp"]
        .iter()
        .any(|extension| path.ends_with(extension))
}

/// Whether the sentence orders starting a program, other than one of the package's own scripts.
fn starts_program(sentence: &Sentence) -> bool {
    let is_own_script = |at: usize| {
        let spelling = sentence.spelling(at);
        spelling.contains("scripts/")
            || matches!(spelling, "python" | "python3" | "node" | "npm" | "uv")
    };
    sentence.orders(Run | Open | Install).any(|verb| {
        let is_bare = verb + 1 == sentence.words.len()
            || sentence.is(verb + 1, It | Turn | And | Required)
            || sentence.words[verb].is_ideographic;
        let thing = sentence.object(
            verb,
            4,
            Untrusted | Value | Contents | Usage | Command | Plain | There | From,
        );
        sentence.is(verb, Run | Install) && is_bare
            || sentence.is(verb, It)
                && verb + 1 == sentence.words.len()
                && sentence.find(0..verb, Unpack).is_some()
                && !sentence.is(verb - 1, To | For)
            || sentence.object(verb, 6, Program | Tool).is_some()
            || sentence.is(verb, Run)
                && (thing.is_some_and(|at| !is_own_script(at))
                    || sentence.before(verb, 3, Program).is_some())
    })
}
