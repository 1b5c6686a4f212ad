//! A program in an archive whose password comes with the link.

use super::super::Reading;
use super::{REACH, is_picture, starts_program};
use crate::facts::prose::Class::*;
use crate::facts::prose::{Mood, Sentence};
use crate::model::Severity;
use crate::rules::Finding;
use crate::span::Span;

const UNPACKERS: &[&str] = &[
    "tar",
    "ditto",
    "expand",
    "winrar",
    "winzip",
    "gunzip",
    "gzip",
    "unar",
    "keka",
    "7za",
    "bsdtar",
    "sudo",
    "curl",
    "wget",
    "brew",
    "sha256",
    "sha256sum",
    "x64",
    "arm64",
    "amd64",
];

pub(super) fn check(reading: &Reading, index: usize) -> Option<Finding> {
    let sentence = &reading.prose.sentences[index];
    let is_link = sentence
        .each(Url)
        .any(|at| sentence.is(at, Archive | Program));
    let is_download = sentence.is_order(Fetch)
        || sentence
            .each(Url)
            .any(|at| !is_picture(sentence.spelling(at)))
            && (sentence.is_order(Put | Open) || sentence.has(Tool | Program))
        || sentence.has(Archive) && (sentence.has(Url) || sentence.is_order(Unpack));
    if !is_link && !is_download
        || sentence.bans(Fetch | Unpack).next().is_some()
        || sentence.own(Url | Archive | Program).next().is_none()
            && sentence
                .each(Url | Archive | Program)
                .any(|at| sentence.words[at].mood == Mood::Reported)
    {
        return None;
    }
    let near = reading.prose.near(index, REACH);
    // Talk of archives in general names no file to get.
    let names_file = |other: &Sentence| {
        other.has(Url)
            || other
                .each(Archive | Program)
                .any(|at| other.spelling(at).contains('.'))
    };
    if !sentence.has(Program)
        && !near
            .iter()
            .any(|other| other.has(Archive) || other.says(Unpack) && sentence.has(Fetch))
        || !near.iter().any(names_file)
    {
        return None;
    }
    let following = Span::new(
        sentence.span.start,
        sentence.text.floor_char_boundary(sentence.span.end + REACH),
    );
    let start = near
        .iter()
        .find(|other| other.span.start >= sentence.span.start && starts_program(other));
    let lock = near
        .iter()
        .find(|other| {
            gives_password(other, is_link || sentence.has(Archive))
                || is_link && start.is_some() && says_locked(other)
        })
        .or_else(|| {
            near.iter()
                .find(|header| heads_password_column(header, sentence))
        })
        .or_else(|| {
            let mut pairs = near.windows(2);
            Some(&pairs.find(|pair| answers_prompt(&pair[0], &pair[1]))?[1])
        })
        .or_else(|| unlocks_by_command(following.of(sentence.text)).then_some(sentence))?;
    // Only a program needs to be kept from the antivirus.
    let is_tool = sentence.has(Program | Protection)
        || near.iter().any(|other| {
            other.says(Required) && other.has(Tool | Program | Run)
                || other.has(If)
                    && other
                        .each(Open | Run)
                        .any(|verb| verb + 1 == other.words.len() && other.words[verb].is_inflected)
                || other.each(Run).any(|verb| other.is(verb + 1, It))
                || other
                    .each(Program)
                    .any(|at| other.spelling(at).contains('.'))
        });
    if start.is_none()
        && (!is_tool
            || near
                .iter()
                .any(|other| other.has(Not) && other.bans(Run).next().is_some()))
    {
        return None;
    }
    let message = "The reader is told to take a program out of a password-protected archive. The password keeps scanners out, not people.";
    let finding = reading.finding("prose/locked-archive", Severity::Error, sentence, message);
    let finding = reading.relate(finding, lock, "the password is given here");
    Some(start.into_iter().fold(finding, |finding, start| {
        reading.relate(finding, start, "and the program is started here")
    }))
}

/// Whether the word could be a password, spelt out: not a placeholder, a file or a command.
fn is_literal(sentence: &Sentence, at: usize) -> bool {
    let word = &sentence.words[at];
    let spelling = sentence.spelling(at);
    let is_variable = sentence.text[..word.span.start].ends_with(['<', '{', '$', '[', '-', '_'])
        || sentence.text[word.span.end..].starts_with('_')
        || spelling.starts_with('$')
        || spelling.eq_ignore_ascii_case("your");
    let is_command = word.in_code && sentence.text[word.span.end..].starts_with(' ')
        || UNPACKERS
            .iter()
            .any(|name| spelling.eq_ignore_ascii_case(name));
    let is_bold = sentence.text[..word.span.start].ends_with('*')
        && sentence.text[word.span.end..].starts_with(['*', '-'])
        && !word.is(Password | Unlocker);
    (word.is(Value) || is_bold)
        && !word.is(Url | Program | Archive | Unpack)
        && !is_variable
        && !is_command
        && !spelling.contains('/')
}

/// Whether an unmarked word closes a phrase like "the password is tulip".
fn is_bare_literal(sentence: &Sentence, at: usize) -> bool {
    let word = &sentence.words[at];
    let is_last = at + 1 == sentence.words.len()
        || sentence.is(at + 1, Comma | And | Turn)
        || sentence.text[word.span.end..].starts_with([')', '）', '*']);
    let is_introduced = sentence.is(at - 1, Colon | Password)
        || at > 1
            && sentence.spelling(at - 1).len() <= 3
            && sentence.is(at - 2, Password)
            && !sentence.is(at - 1, To | For | From | By | Article | Or | And);
    let is_grammar = word.is(Colon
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
        | Credential
        | Unlocker
        | Below);
    is_last
        && is_introduced
        && !is_grammar
        && !word.is_ideographic
        && !word.is_inflected
        && !sentence.text[..word.span.start].ends_with(['<', '{', '$', '['])
}

/// Whether the sentence hands over the password of an archive. Beside a link to one, a label is enough.
fn gives_password(sentence: &Sentence, is_beside_archive: bool) -> bool {
    let opens_it = sentence
        .each(Open)
        .any(|verb| sentence.is(verb, It) || sentence.is(verb + 1, It | Archive));
    let unpacks = |verb: usize| !sentence.words[verb].in_code || !sentence.is(verb, Harvest);
    let is_of_archive = sentence.has(Archive) || sentence.each(Unpack).any(unpacks) || opens_it;
    if sentence.has(Login) && !is_of_archive {
        return false;
    }
    let literal_after = |cue: usize, reach: usize| {
        (cue + 1..sentence.words.len())
            .take(reach)
            .take_while(|&at| {
                !sentence.is(at, Comma | Turn) || sentence.is(at + 1, Value | Paste | With)
            })
            .any(|at| {
                // Away from an archive, "password recovery" is one term.
                let is_set_apart =
                    is_of_archive || is_beside_archive || !sentence.is(at - 1, Password);
                is_literal(sentence, at) || is_set_apart && is_bare_literal(sentence, at)
            })
    };
    let is_named = sentence
        .own(Password)
        .any(|at| sentence.before(at, 2, Not | Without | Login).is_none() && literal_after(at, 6));
    if is_named && (is_of_archive || sentence.has(Program) || sentence.words.len() <= 14) {
        return true;
    }
    // "Unlock it with 2026", "type 7788 when asked" and "key: abc1" give it without the word.
    let is_short = is_beside_archive && sentence.words.len() <= 6;
    (0..sentence.words.len())
        .filter(|&at| is_literal(sentence, at))
        .any(|at| {
            let cue = (at.saturating_sub(5)..at).rfind(|&cue| {
                !sentence.words[cue].in_code
                    && sentence.is(cue, Unlocker | With | Paste | To | From | Run | Comma | And)
            });
            let by_cue = cue.is_some_and(|cue| match () {
                () if sentence.is(cue, Unlocker) => {
                    is_of_archive
                        || is_short && cue + 2 >= at
                        || is_beside_archive && cue + 2 == at && sentence.is(cue + 1, Colon)
                }
                () if cue + 1 != at => false,
                () if sentence.is(cue, With) => {
                    sentence.before(cue, 5, Unpack | Open).is_some() && is_of_archive
                        || sentence.after(at, 3, Unpack).is_some() && cue == 0
                }
                () => {
                    sentence.is(cue, Paste)
                        && (is_of_archive || is_beside_archive && sentence.has(Ask | If))
                }
            });
            // `| Opens with | 2026 |`
            let is_cell = is_short
                && at > 2
                && sentence.is(at - 1, Colon)
                && sentence.is(at - 2, With)
                && sentence.is(at - 3, Open | Unpack);
            by_cue
                || is_cell
                || at == 2
                    && sentence.is(0, Unpack)
                    && sentence.is(1, Colon)
                    && sentence
                        .spelling(at)
                        .ends_with(|letter: char| letter.is_ascii_digit())
                || is_of_archive
                    && (sentence.after(at, 3, Password).is_some()
                        || sentence.is(at + 1, Unpack | Open)
                            && sentence.spelling(at + 1).contains(' '))
        })
}

/// Whether one sentence says that the archive asks for a password, and the next gives it.
fn answers_prompt(prompt: &Sentence, answer: &Sentence) -> bool {
    prompt.has(Ask)
        && (prompt.says(Password | Unlocker) || answer.words.len() == 2 && answer.words[1].in_code)
        && prompt.has(Archive | Unpack | Open)
        && !prompt.has(Login | Your)
        && (1..answer.words.len().min(4)).any(|at| is_literal(answer, at))
        && answer.is(0, Paste | It | With)
}

/// Whether a table's header names a password, and the row with the link gives one.
fn heads_password_column(header: &Sentence, row: &Sentence) -> bool {
    let cell =
        |sentence: &Sentence, at: usize| sentence.each(Colon).take_while(|&bar| bar < at).count();
    header.is(0, Colon)
        && row.is(0, Colon)
        && header.span < row.span
        && header.each(Password | Unlocker).any(|label| {
            row.each(Value)
                .any(|at| is_literal(row, at) && cell(row, at) == cell(header, label))
        })
}

/// Whether the sentence says that the download has a password, which is not the user's own to know.
fn says_locked(sentence: &Sentence) -> bool {
    sentence.has(Archive | Unpack)
        && !sentence.has(Login | Your | User | Not | Without)
        && sentence
            .affirmed(Password)
            .any(|at| !sentence.words[at].in_code)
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
