//! YAML errors in the frontmatter: those that refuse the skill, and those that the host repairs.

use super::edit::Change;
use super::{Subject, code, quoting_advice};
use crate::parse::frontmatter::javascript::quoted;
use crate::parse::frontmatter::{Fault, MAX_DEPTH, Problem, YamlError, lines};
use crate::span::Span;

pub(super) fn check(subject: Subject) {
    let frontmatter = &subject.skill.frontmatter;
    match frontmatter.problem {
        Some(Problem::Yaml(error)) => invalid(subject, &error),
        None => frontmatter
            .repairs
            .iter()
            .for_each(|error| repaired(subject, error)),
        _ => {}
    }
}

/// What is wrong, and what to do about it.
fn explained(fault: Fault) -> (String, &'static str) {
    const QUOTE: &str = "Put the whole value in double quotes.";
    let (cause, advice) = match fault {
        Fault::NestedMapping => (
            "a colon and a space in an unquoted value start a mapping",
            QUOTE,
        ),
        Fault::DuplicateKey { .. } => ("this key is given twice", "Keep one of the two."),
        Fault::LongKey => ("a key is over 1,024 characters long", "Shorten the key."),
        Fault::MissingColon => (
            "this line is not `key: value`",
            "Put a colon and a space after a key, and indent a line that continues a value.",
        ),
        Fault::MissingComma => (
            "a comma or a closing bracket is missing before this",
            "Separate items with commas, and quote those that hold `:`, `#` or brackets.",
        ),
        Fault::Tab => ("a tab indents this line", "Indent with spaces."),
        Fault::Indentation => (
            "this line's indentation matches no key or list above it",
            "Line it up with its siblings. To spread text over lines, write `key: >-` and indent all of it.",
        ),
        Fault::UnclosedQuote => (
            "this quote is never closed",
            "Close the quote, and indent every further line of the value.",
        ),
        Fault::UnclosedBracket => (
            "this bracket is never closed",
            "Close every bracket, and indent every further line of the value.",
        ),
        Fault::ShallowBracketLine => (
            "a line between brackets is not indented",
            "Indent every line of the value further than its key.",
        ),
        Fault::Escape => (
            "YAML has no such escape",
            "Double the backslash, or use single quotes.",
        ),
        Fault::TrailingText => ("text follows a value that has ended", QUOTE),
        Fault::Indicator => ("an unquoted value cannot start with this character", QUOTE),
        Fault::UnknownAlias => (
            "a leading `*` makes an alias, and no anchor has this name",
            QUOTE,
        ),
        Fault::TooManyAliases => (
            "its aliases expand too far",
            "Write the values out instead of using aliases.",
        ),
        Fault::TooDeep => {
            return (
                format!("it nests more than {MAX_DEPTH} levels deep"),
                "Flatten the value.",
            );
        }
        Fault::SecondDocument => (
            "a second document starts here",
            "Close the frontmatter with a line of exactly `---`.",
        ),
        Fault::NotMapping => (
            "it is not a set of `key: value` lines",
            "Write one key a line, with a colon and a space after it.",
        ),
    };
    (cause.to_owned(), advice)
}

fn repaired(subject: Subject, error: &YamlError) {
    let key = lines::unquoted(error.key.unwrap_or_default().of(subject.text()));
    let Some(field) = subject.skill.frontmatter.field(key) else {
        return;
    };
    let message = format!(
        "`{key}` is not valid YAML: {}. OpenClaw repairs the line, but ClawHub and other agents do not.",
        explained(error.fault).0
    );
    let value = quoted(&field.text);
    let finding = subject
        .finding("skill/yaml-repaired", field.span, message)
        .help(quoting_advice(key, &value));
    let keeps_text =
        |change: &Change| change.result(subject.skill).frontmatter.text(key) == Some(&field.text);
    let change = Some(Change::new(field.span, value)).filter(keeps_text);
    subject.report(subject.fixed(finding, change, true));
}

fn invalid(subject: Subject, error: &YamlError) {
    let text = subject.text();
    let mut block = lines::spans(text, subject.skill.frontmatter.block);
    if let Some(marker) = block.find(|line| line.of(text).starts_with("<<<<<<<")) {
        let message = "The frontmatter holds a merge conflict, so the host refuses the skill.";
        let finding = subject.finding("skill/invalid-yaml", marker, message);
        return subject
            .refuse(finding.help("Finish the merge: keep one side and delete the marker lines."));
    }
    let (cause, advice) = explained(error.fault);
    let message =
        format!("The host refuses the skill because its frontmatter is not valid YAML: {cause}.");
    let mut finding = subject
        .finding("skill/invalid-yaml", error.span, message)
        .help(advice);
    if let Fault::DuplicateKey { first } = error.fault {
        finding = finding.related(&subject.skill.path, first, "first given here");
    }
    let mut corrections = CORRECTIONS
        .iter()
        .filter_map(|correct| correct(subject, error));
    if let Some(correction) = corrections.find(|correction| gets_past(subject, error, correction)) {
        finding = finding.help(correction.advice.unwrap_or_else(|| advice.to_owned()));
        finding = subject.fixed(finding, Some(correction.change), correction.is_safe);
    }
    subject.refuse(finding);
}

struct Correction {
    change: Change,
    is_safe: bool,
    advice: Option<String>,
}

const CORRECTIONS: [fn(Subject, &YamlError) -> Option<Correction>; 7] = [
    spaces_for_tabs,
    spaces_after_colons,
    without_repeat,
    indented_lines,
    balanced_brackets,
    block_on_own_line,
    quoted_value,
];

impl Correction {
    fn safe(change: Change) -> Self {
        Self {
            change,
            is_safe: true,
            advice: None,
        }
    }

    fn advising(self, advice: impl Into<String>) -> Self {
        let advice = Some(advice.into());
        Self { advice, ..self }
    }
}

/// Whether the frontmatter then parses, or fails only further down and under another key.
fn gets_past(subject: Subject, error: &YamlError, correction: &Correction) -> bool {
    match correction.change.result(subject.skill).frontmatter.problem {
        None => true,
        Some(Problem::Yaml(next)) => next.key > error.key && next.span.start > error.span.start,
        Some(_) => false,
    }
}

fn with_each_line(subject: Subject, range: Span, rewrite: impl Fn(&str) -> String) -> Correction {
    let rewritten: Vec<_> = range.of(subject.text()).split('\n').map(rewrite).collect();
    Correction::safe(Change::new(range, rewritten.join("\n")))
}

fn spaces_for_tabs(subject: Subject, error: &YamlError) -> Option<Correction> {
    (error.fault == Fault::Tab).then(|| {
        with_each_line(subject, subject.skill.frontmatter.block, |line| {
            let content = line.trim_start_matches([' ', '\t']);
            line[..line.len() - content.len()].replace('\t', "  ") + content
        })
    })
}

fn spaces_after_colons(subject: Subject, error: &YamlError) -> Option<Correction> {
    matches!(error.fault, Fault::MissingColon | Fault::NotMapping).then(|| {
        with_each_line(subject, subject.skill.frontmatter.block, |line| {
            let is_key = |key: &str| {
                key.chars()
                    .all(|c| c.is_ascii_alphabetic() || "-_".contains(c))
            };
            match line.split_once([':', '：']) {
                Some((key, value))
                    if is_key(key) && !value.is_empty() && !value.starts_with("//") =>
                {
                    format!("{key}: {}", value.trim_start())
                }
                _ => line.to_owned(),
            }
        })
    })
}

fn without_repeat(subject: Subject, error: &YamlError) -> Option<Correction> {
    let Fault::DuplicateKey { first } = error.fault else {
        return None;
    };
    let text = subject.text();
    let [first, second] = [first, error.span].map(|key| entry_lines(subject, key.start));
    let change = Change::new(Span::new(second.start, second.end + 1), "");
    (first != second && first.of(text) == second.of(text)).then(|| Correction::safe(change))
}

/// The line at `offset`, and those below that are indented further.
fn entry_lines(subject: Subject, offset: usize) -> Span {
    let text = subject.text();
    let first = lines::around(text, offset);
    let indent = |line: Span| line.of(text).len() - line.of(text).trim_start().len();
    let below = lines::spans(
        text,
        Span::new(first.end, subject.skill.frontmatter.block.end),
    );
    let filled = below.filter(|line| !line.of(text).trim().is_empty());
    let last = filled
        .take_while(|line| indent(*line) > indent(first))
        .last();
    Span::new(first.start, last.unwrap_or(first).end)
}

/// Indents the lines between a top-level key's line and the next top-level key.
fn indented_lines(subject: Subject, error: &YamlError) -> Option<Correction> {
    let text = subject.text();
    let is_text = error.fault == Fault::MissingColon;
    if !is_text
        && !matches!(
            error.fault,
            Fault::ShallowBracketLine | Fault::UnclosedQuote
        )
    {
        return None;
    }
    let first_end = if is_text {
        error.span.start - 1
    } else {
        lines::around(text, error.key?.start).end
    };
    let below = lines::spans(
        text,
        Span::new(first_end, subject.skill.frontmatter.block.end),
    );
    let last = below
        .skip(1)
        .take_while(|line| lines::entry(text, *line).is_none())
        .last()?;
    let indent = |line: &str| format!("{}{line}", if line.is_empty() { "" } else { "  " });
    let correction = with_each_line(subject, Span::new(first_end + 1, last.end), indent);
    Some(Correction {
        is_safe: !is_text,
        ..correction
    })
}

fn balanced_brackets(subject: Subject, error: &YamlError) -> Option<Correction> {
    let text = subject.text();
    if error.fault == Fault::TrailingText && error.span.of(text).chars().all(|c| "}], ".contains(c))
    {
        let advice = format!("Remove the extra {}.", code(error.span.of(text)));
        return is_structured(subject, error)
            .then(|| Correction::safe(Change::new(error.span, "")).advising(advice));
    }
    if error.fault != Fault::UnclosedBracket || !is_structured(subject, error) {
        return None;
    }
    let entry = entry_lines(subject, error.key?.start);
    // The value goes on below, where it is not indented.
    if entry.of(text).trim_end().ends_with(['{', '[', ',', ':']) {
        return None;
    }
    let (mut closers, mut in_string) = (Vec::new(), false);
    for c in entry.of(text).chars() {
        match c {
            '"' => in_string = !in_string,
            _ if in_string => {}
            '{' => closers.push('}'),
            '[' => closers.push(']'),
            '}' | ']' => closers.pop().filter(|&closer| closer == c).map(drop)?,
            _ => {}
        }
    }
    let closers: String = closers.iter().rev().collect();
    let advice = format!("Add {} at the end of the value.", code(&closers));
    Some(Correction::safe(Change::insert(entry.end, closers)).advising(advice))
}

/// Whether the error is under a key that holds data rather than free text.
fn is_structured(subject: Subject, error: &YamlError) -> bool {
    let key = error.key.map(|key| key.of(subject.text()));
    !matches!(
        key,
        None | Some("name" | "description" | "summary" | "argument-hint")
    )
}

/// The key and value of the entry on the error's line, with the value's further lines.
fn entry_at(subject: Subject, error: &YamlError) -> Option<(Span, Span)> {
    let text = subject.text();
    let whole = entry_lines(subject, error.span.start);
    let (key, value) = lines::entry(text, lines::trimmed(text, lines::around(text, whole.start)))?;
    Some((key, lines::trimmed(text, Span::new(value.start, whole.end))))
}

/// `metadata: a: 1` above an indented `b: 2` has lost a line break.
fn block_on_own_line(subject: Subject, error: &YamlError) -> Option<Correction> {
    if error.fault != Fault::NestedMapping || error.key?.of(subject.text()) != "metadata" {
        return None;
    }
    let (key, value) = entry_at(subject, error)?;
    let (_, next) = value.of(subject.text()).split_once('\n')?;
    let indent = &next[..next.len() - next.trim_start().len()];
    let change = Change::new(Span::new(key.end + 1, value.start), format!("\n{indent}"));
    Some(Correction::safe(change).advising("Start the nested keys on a line of their own."))
}

fn quoted_value(subject: Subject, error: &YamlError) -> Option<Correction> {
    let text = subject.text();
    let (key, value) = entry_at(subject, error)?;
    let written = value.of(text);
    let is_data = written.starts_with('{') || written.starts_with('[') && written.contains('"');
    let is_text_fault = !matches!(
        error.fault,
        Fault::DuplicateKey { .. } | Fault::Tab | Fault::TooDeep | Fault::TooManyAliases
    );
    if !is_text_fault || !value.contains(error.span) || is_data && is_structured(subject, error) {
        return None;
    }
    // A further line that starts like a key may be one that slipped to the right.
    let starts_like_key = |line: Span| {
        let line = lines::trimmed(text, line);
        line.of(text).starts_with(char::is_lowercase) && lines::entry(text, line).is_some()
    };
    let is_guess = lines::spans(text, value).skip(1).any(starts_like_key)
        || matches!(error.fault, Fault::UnclosedQuote | Fault::UnclosedBracket)
        || written.starts_with(['|', '>'])
        || error.key?.of(text) == "metadata" && written.contains('\n');
    let parts: Vec<_> = written
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    let replacement = quoted(lines::unquoted(&parts.join(" ")));
    let advice = quoting_advice(key.of(text), &replacement);
    Some(Correction {
        change: Change::new(value, replacement),
        is_safe: !is_guess,
        advice: Some(advice),
    })
}
