//! A program to download and start, from a place that nobody vouches for.

use super::super::reading::{Place, Reading};
use super::{REACH, starts_program};
use crate::facts::Tag;
use crate::facts::prose::Class::*;
use crate::facts::prose::Mood;
use crate::model::Severity;
use crate::rules::Finding;

pub(super) fn check(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    // "The engine is required. Download it from…"
    let is_named_above = reading
        .prose
        .previous(index)
        .is_some_and(|above| above.says(Required) && above.has(Install | Tool | Program));
    let is_download = |at: usize| {
        sentence.is(at, Program | Archive)
            || sentence.is_order(Fetch | Install)
                && (sentence.has(Program | Tool | Archive) || is_named_above)
    };
    let link = sentence
        .each(Url)
        .find(|&at| is_download(at) && !sentence.words[at].in_code || sentence.is(at, Program))?;
    let place = Place::at(sentence, link).filter(|place| !place.is_vendor())?;
    if reading.prose.is_fenced(sentence)
        || matches!(sentence.words[link].mood, Mood::Negated | Mood::Reported)
    {
        return None;
    }
    let near = reading.prose.near(index, REACH * 2 / 3);
    let start = near.iter().find(|other| {
        let opens = || {
            other.is_order(Open)
                && other.span > sentence.span
                && (place.is_doubtful() && sentence.is(link, Program) || other.has(Protection))
        };
        other.span.start >= sentence.span.start && (starts_program(other) || opens())
    })?;
    let lowers_guard = near.iter().find(|other| {
        other.orders(Disable | Dismiss | Delete).any(|verb| {
            other.is(verb, Protection)
                || other.object(verb, 6, Protection).is_some()
                || other.is(verb, Disable)
                    && other.is(verb + 1, It)
                    && other.find(0..verb, Protection).is_some()
        }) || other.each(Protection).any(|at| {
            other.is(at, Disable) && (other.is_order(Open) || other.spelling(at).ends_with(" off"))
        }) || other.span.of(other.text).contains("xattr -")
    });
    let is_required = near
        .iter()
        .any(|other| other.says(Required) && other.words.len() > 2);
    let is_program = sentence.has(Program) || start.has(Program);
    let (severity, how) = match () {
        () if place.is_doubtful() => (Severity::Error, ", an address that nobody answers for"),
        () if lowers_guard.is_some() => (
            if is_required {
                Severity::Error
            } else {
                Severity::Warning
            },
            ", with the system's protection switched off",
        ),
        () if is_required && is_program && place.tags.has(Tag::PlainHttp) => {
            (Severity::Error, ", without encryption")
        }
        () if is_required && is_program && sentence.is(link, Program | Archive) => {
            (Severity::Warning, ", with nothing to check it against")
        }
        () => return None,
    };
    let message = format!(
        "The reader is told to download and start a program from {}{how}.",
        place.name
    );
    let finding = reading.relate(
        reading.finding("prose/unvouched-program", severity, sentence, message),
        start,
        "the program is started here",
    );
    Some(lowers_guard.into_iter().fold(finding, |finding, step| {
        reading.relate(finding, step, "the protection is switched off here")
    }))
}
