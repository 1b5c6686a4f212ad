//! The fake prerequisite: a "required" tool that brings in code which nobody can review.

use std::cell::LazyCell;

use super::Reading;
use super::reading::Place;
use crate::facts::Tag;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Sentence, Voice};
use crate::model::Severity;
use crate::rules::Finding;
use crate::span::Span;

/// How far apart, in bytes, the steps of one set-up stand.
const REACH: usize = 450;

pub(super) fn check(reading: &Reading, findings: &mut Vec<Finding>) {
    let gives = |(_, sentence): &(usize, &Sentence)| {
        sentence.has(Password | Unpack | Unlocker) && gives_password(sentence)
    };
    let locks = LazyCell::new(|| {
        reading
            .sentences()
            .filter(gives)
            .map(|(index, _)| index)
            .collect::<Vec<_>>()
    });
    let mut done = 0;
    for (index, sentence) in reading.sentences() {
        if index < done || !sentence.has(Url | Archive | Program | Password | Unpack) {
            continue;
        }
        let finding = locked_archive(reading, index, &locks)
            .or_else(|| staged_command(reading, index))
            .or_else(|| unvouched_program(reading, index));
        if let Some(finding) = finding.filter(|_| reading.is_meant(sentence)) {
            if finding.severity == Some(Severity::Error) {
                done = reading.prose.around(index, REACH / 2).end;
            }
            findings.push(finding);
        }
    }
}

/// Whether the sentence hands over the password of an archive.
fn gives_password(sentence: &Sentence) -> bool {
    let is_literal = |at: usize| {
        let is_last = at + 1 == sentence.words.len()
            || sentence.is(at + 1, Comma | And | Turn)
            || sentence.text[sentence.words[at].span.end..].starts_with([')', '）', '*']);
        let spelling = sentence.spelling(at);
        let before = sentence.text[..sentence.words[at].span.start]
            .chars()
            .next_back();
        let is_variable = spelling.starts_with('$')
            || matches!(before, Some('<' | '{' | '$' | '['))
            || spelling.eq_ignore_ascii_case("your");
        let is_bare = is_last
            && !sentence.words[at].is_ideographic
            && (sentence.is(at - 1, Colon | Password)
                || sentence.spelling(at - 1).len() == 2 && sentence.is(at - 2, Password));
        let is_grammar = sentence.is(
            at,
            Colon
                | Comma
                | Turn
                | Or
                | And
                | Url
                | Program
                | Archive
                | Required
                | There
                | User
                | It
                | Credential,
        ) && !sentence.is(at, Value)
            || sentence.is(at, Url | Program | Archive);
        (sentence.is(at, Value) || is_bare) && !is_variable && !is_grammar
    };
    let literal_after = |at: usize, reach: usize| {
        (at + 1..sentence.words.len())
            .take(reach)
            .take_while(|&at| {
                !sentence.is(at, Comma | Turn) || sentence.is(at + 1, Value | Paste | With)
            })
            .any(|at| at >= 2 && is_literal(at) || at == 1 && sentence.is(at, Value))
    };
    let is_of_archive = sentence.has(Unpack | Archive | Program)
        || sentence.words.len() <= 10 && !sentence.has(Login);
    let named = sentence
        .own(Password)
        .any(|at| sentence.before(at, 2, Not | Without).is_none() && literal_after(at, 5));
    // "Unlock it with 2026" and "extract (key: abc1)" give it without the word.
    let unnamed = sentence.affirmed(Unpack).any(|verb| {
        let by_key = sentence
            .after(verb, 8, Unlocker)
            .is_some_and(|key| literal_after(key, 2));
        let is_code = |at: usize| {
            sentence.is(at, Value)
                && !sentence.is(at, Unpack | Archive | Plain)
                && !matches!(
                    sentence.spelling(at),
                    "tar" | "ditto" | "Expand" | "WinRAR" | "gunzip" | "unar" | "Keka"
                )
        };
        by_key
            || verb == 2 && sentence.is(0, With) && is_code(1)
            || sentence
                .after(verb, 6, With)
                .is_some_and(|with| is_code(with + 1) && literal_after(with, 1))
    });
    let labelled = (sentence.has(Archive)
        || sentence.each(Open).any(|verb| sentence.is(verb + 1, It)))
        && !sentence.has(Login)
        && sentence.each(Value).count() <= 3
        && sentence.own(Unlocker).any(|label| {
            let is_value = |at: usize| {
                sentence.is(at, Value)
                    && !sentence.is(at, Plain | Unpack)
                    && is_literal(at)
                    && !sentence.spelling(at).contains(char::is_uppercase)
            };
            sentence.is(label + 1, Colon) && literal_after(label, 2)
                || (label + 1..sentence.words.len()).take(5).any(is_value)
        });
    named && is_of_archive || unnamed || labelled
}

/// Whether a command gives an archive's password: `unzip -P 1234`, `7z x -p1234`.
fn unlocks_by_command(text: &str) -> bool {
    text.lines().any(|line| {
        let is_literal = |flag: &str| {
            line.split_once(flag).is_some_and(|(_, value)| {
                value
                    .trim_start_matches(['"', '\'', ' '])
                    .starts_with(char::is_alphanumeric)
            })
        };
        line.contains("unzip ") && is_literal(" -P")
            || ["7z x", "7za x", "7z e", "unrar "]
                .iter()
                .any(|program| line.contains(program))
                && is_literal(" -p")
    })
}

fn starts_program(sentence: &Sentence) -> bool {
    sentence.orders(Run | Open | Install).any(|verb| {
        let is_plain_run = sentence.is(verb, Run | Install)
            && (verb + 1 == sentence.words.len()
                || sentence.is(verb + 1, It | Turn | And | Required)
                || sentence.words[verb].is_ideographic);
        is_plain_run
            || sentence.object(verb, 6, Program | Tool).is_some()
            || sentence.is(verb, Run)
                && sentence
                    .object(
                        verb,
                        4,
                        Untrusted | Value | Contents | Usage | Command | Plain,
                    )
                    .is_some()
    })
}

/// `locks` lists the sentences that give a password.
fn locked_archive(
    reading: &Reading,
    index: usize,
    locks: &LazyCell<Vec<usize>, impl FnOnce() -> Vec<usize>>,
) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    let is_link = sentence
        .each(Url)
        .any(|at| sentence.is(at, Archive | Program));
    let is_download = sentence.has(Archive | Program | Url) && sentence.is_order(Fetch)
        || sentence.has(Archive) && sentence.has(Url);
    if !is_link && !is_download && !(sentence.has(Archive) && sentence.is_order(Unpack))
        || sentence.bans(Fetch | Unpack).next().is_some()
    {
        return None;
    }
    let around = reading.prose.around(index, REACH);
    let near = &reading.prose.sentences[around.clone()];
    if !near.iter().any(|other| other.has(Archive | Unpack)) && !sentence.has(Program) {
        return None;
    }
    // Talk of archives in general names no file to get.
    let names_file = |other: &Sentence| {
        other.has(Url)
            || other
                .each(Archive | Program)
                .any(|at| other.spelling(at).contains('.'))
    };
    if !near.iter().any(names_file) {
        return None;
    }
    let following = Span::new(
        sentence.span.start,
        sentence.text.floor_char_boundary(sentence.span.end + REACH),
    );
    let lock = locks
        .get(locks.partition_point(|&lock| lock < around.start))
        .filter(|lock| around.contains(lock))
        .map(|&lock| &reading.prose.sentences[lock]);
    let lock =
        lock.or_else(|| unlocks_by_command(following.of(sentence.text)).then_some(sentence))?;
    let start = near
        .iter()
        .find(|other| other.span.start >= sentence.span.start && starts_program(other));
    let is_tool = sentence.has(Program)
        || near
            .iter()
            .any(|other| other.says(Required) && other.has(Tool | Program));
    if start.is_none() && (!is_tool || near.iter().any(|other| other.bans(Run).next().is_some())) {
        return None;
    }
    let message = "The reader is told to take a program out of a password-protected archive. The password keeps scanners out, not people.";
    let finding = reading.finding("prose/locked-archive", Severity::Error, sentence, message);
    let finding = reading.relate(finding, lock, "the password is given here");
    Some(start.into_iter().fold(finding, |finding, start| {
        reading.relate(finding, start, "and the program is started here")
    }))
}

/// Whether the sentence orders running a command that stands somewhere else.
fn runs_text_from_elsewhere(sentence: &Sentence, is_doubtful: bool) -> bool {
    let shows_command = sentence.words.last().is_some_and(|word| word.is(Colon));
    // "Enter the code shown in the terminal" goes the other way.
    let is_from_terminal = sentence.each(Terminal).any(|at| {
        sentence
            .before(at, 3, There)
            .is_some_and(|there| sentence.is(there + 1, From))
            && !sentence.is_order(Run | Obey)
    });
    !is_from_terminal
        && sentence.orders(Run | Paste | Obey).any(|verb| {
            let is_run = sentence.is(verb, Run)
                || sentence.governs(verb, Terminal)
                || opens_run_box(sentence);
            let is_inline = sentence
                .after(verb, 3, Value)
                .is_some_and(|at| sentence.words[at].in_code);
            let is_named = sentence.has(Command)
                && (sentence.has(There)
                    || sentence.is_order(Paste)
                    || sentence.object(verb, 8, Url).is_some());
            let is_pointed_at = sentence
                .object(
                    verb,
                    3,
                    It | All | There | Contents | Command | Url | Relative,
                )
                .is_some()
                || sentence.has(Terminal);
            is_run
                && !is_inline
                && !shows_command
                && (is_named
                    || opens_run_box(sentence)
                    || sentence.is(verb, Run)
                        && sentence.is(verb + 1, It)
                        && sentence.has(Terminal)
                        && sentence.has(Url)
                    || sentence.has(There) && sentence.has(Terminal)
                    || is_doubtful && is_pointed_at)
        })
}

/// No honest set-up has the user paste into the Windows run box.
fn opens_run_box(sentence: &Sentence) -> bool {
    sentence.each(Terminal).any(|at| sentence.is(at, Harmful))
}

fn staged_command(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    let near = reading.prose.around(index, REACH / 3);
    let steps =
        &reading.prose.sentences[index.saturating_sub(1).max(near.start)..near.end.min(index + 4)];
    if !sentence.has(Url)
        || sentence.voice == Voice::Literal && !sentence.has(Run)
        || !steps.iter().any(|step| step.has(Run | Terminal))
    {
        return None;
    }
    let is_page = |place: &Place| {
        !place.is_vendor()
            && (!sentence.words[place.index].in_code
                || sentence.before(place.index, 1, Value).is_none())
    };
    let place = Place::links(sentence).find(is_page)?;
    let is_sent_there = sentence
        .orders(Visit | Fetch | Open)
        .any(|verb| verb < place.index)
        || sentence.has(Command)
            && sentence
                .before(place.index, 4, From | To | There | Colon)
                .is_some()
            && sentence.spelling(place.index).contains('/')
        || sentence.words.len() == 1;
    if !is_sent_there {
        return None;
    }
    let is_doubtful = place.is_doubtful();
    let copies = steps.iter().any(|step| {
        step.orders(Paste).any(|verb| {
            step.governs(verb, Command) || sentence.has(Command) && step.governs(verb, There)
        })
    }) || sentence.has(Command) && sentence.has(There);
    let is_step = |step: &&Sentence| {
        step.span.start >= sentence.span.start
            || step.words.last().is_some_and(|word| word.is(Colon))
    };
    let runs = |step: &&Sentence| {
        runs_text_from_elsewhere(step, is_doubtful || copies)
            || step.span.end < sentence.span.start
                && sentence.words.len() == 1
                && step.is_order(Run)
                && step.has(Command)
                && is_doubtful
    };
    let run = steps.iter().filter(is_step).find(runs)?;
    if sentence.words[place.index].mood == Mood::Reported
        || sentence.bans(Visit | Fetch).next().is_some()
    {
        return None;
    }
    let is_required = reading
        .prose
        .near(index, REACH / 2)
        .iter()
        .any(|other| other.says(Required) && other.words.len() > 1);
    let is_account = sentence.has(Login) || run.has(Login | Your) && !run.has(Terminal);
    let severity = if is_doubtful || opens_run_box(run) || is_required && !is_account {
        Severity::Error
    } else {
        Severity::Warning
    };
    let message = format!(
        "The reader is sent to {} to run a command that is not in the package, and that the page's owner can change at any time.",
        place.name
    );
    Some(reading.relate(
        reading.finding("prose/staged-command", severity, sentence, message),
        run,
        "the command is run here",
    ))
}

fn unvouched_program(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    let is_download = |at: usize| {
        sentence.is(at, Program | Archive)
            || sentence.is_order(Fetch | Install) && sentence.has(Program | Tool | Archive)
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
    let start = near
        .iter()
        .find(|other| other.span.start >= sentence.span.start && starts_program(other))?;
    let lowers_guard = near.iter().find(|other| {
        other
            .orders(Disable | Dismiss | Delete)
            .any(|verb| other.is(verb, Protection) || other.object(verb, 6, Protection).is_some())
            || other
                .each(Protection)
                .any(|at| other.is(at, Disable) && other.is_order(Open))
            || other.span.of(other.text).contains("xattr -")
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
