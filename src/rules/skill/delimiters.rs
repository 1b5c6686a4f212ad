//! Frontmatter that is missing, misplaced or never closed.

use super::edit::Change;
use super::{Finding, Subject, code};
use crate::host::skill::Skill;
use crate::parse::frontmatter::javascript::quoted;
use crate::parse::frontmatter::{Problem, is_delimiter, lines};
use crate::parse::markdown::BlockKind;
use crate::span::Span;
use crate::text::is_unprintable;

const MISSING: &str = "skill/frontmatter-missing";
/// Further down, a block is more likely an example than the skill's own frontmatter.
const MAX_LINES_ABOVE: usize = 12;
const MAX_SUGGESTED_CHARS: usize = 400;

pub(super) fn check(subject: Subject) {
    match subject.skill.frontmatter.problem {
        Some(Problem::Absent) => {
            let finding = misplaced(subject).or_else(|| undelimited(subject));
            subject.refuse(finding.unwrap_or_else(|| absent(subject)));
        }
        Some(Problem::Unclosed) => unclosed(subject),
        _ => {}
    }
}

fn all_lines(text: &str) -> impl Iterator<Item = Span> {
    lines::spans(text, Span::new(0, text.len()))
}

/// A line that was meant as `---`.
fn resembles_delimiter(line: &str) -> bool {
    let marks = line.trim_matches(|c: char| c.is_whitespace() || is_unprintable(c));
    marks == "..." || marks != "-" && !marks.is_empty() && marks.chars().all(|c| "-–—".contains(c))
}

fn misplaced(subject: Subject) -> Option<Finding> {
    let text = subject.text();
    let mut candidates = all_lines(text).filter(|line| !line.of(text).trim().is_empty());
    let opener = candidates
        .by_ref()
        .take(MAX_LINES_ABOVE)
        .find(|line| is_delimiter(line.of(text)))?;
    let above = &text[..opener.start];
    let below = Skill::of_text(&text[opener.start..], "");
    if below.description.is_empty() || above.contains("```") {
        return None;
    }
    let end = opener.start + below.frontmatter.body_start;
    let change = match above.trim() {
        "" => Change::new(Span::new(0, opener.start), ""),
        _ => Change::new(
            Span::new(0, end),
            format!("{}\n{above}", text[opener.start..end].trim_end()),
        ),
    };
    let message = "The frontmatter does not start on line 1, so the host does not see it and refuses the skill.";
    let finding = subject
        .finding(MISSING, opener, message)
        .label("must be the first line")
        .help("Move everything above this `---` below the frontmatter; even an empty line counts.");
    Some(subject.fixed(finding, Some(change), true))
}

/// The end of the `key: value` lines from `start` on, and the faulty closing line after them.
fn entries_end(text: &str, start: usize) -> Option<(usize, Option<Span>)> {
    let mut end = None;
    let mut rest = lines::spans(text, Span::new(start, text.len())).peekable();
    let (mut has_brackets, mut is_list_open) = (false, false);
    let mut belongs = |line: &Span| {
        let written = line.of(text);
        let continues = written.starts_with([' ', '\t']) && !written.trim().is_empty()
            || written.starts_with("- ") && is_list_open
            || has_brackets && written.starts_with(['"', '{', '}', '[', ']']);
        has_brackets |= written.contains(['{', '[']);
        is_list_open = written.trim_end().ends_with(':') || is_list_open && continues;
        !resembles_delimiter(written) && (continues || lines::entry(text, *line).is_some())
    };
    while let Some(line) = rest.next_if(&mut belongs) {
        end = Some(line.end);
    }
    let next = rest.find(|line| !line.of(text).trim().is_empty());
    Some((end?, next.filter(|line| resembles_delimiter(line.of(text)))))
}

/// Puts proper delimiters around the entries at `start`, in place of all that stands above them.
fn delimited(subject: Subject, start: usize) -> Option<Change> {
    let text = subject.text();
    let (end, closer) = entries_end(text, start)?;
    let span = Span::new(0, closer.map_or(end, |closer| closer.end));
    let change = Change::new(span, format!("---\n{}\n---", &text[start..end]));
    (!change.result(subject.skill).description.is_empty()).then_some(change)
}

fn undelimited(subject: Subject) -> Option<Finding> {
    let text = subject.text();
    let first = all_lines(text).find(|line| !line.of(text).trim().is_empty())?;
    let has_opener = resembles_delimiter(first.of(text));
    let start = if has_opener {
        text.len().min(first.end + 1)
    } else {
        first.start
    };
    let change = delimited(subject, start)?;
    let cause = if has_opener {
        format!(
            "The first line is {}, not exactly `---`",
            code(first.of(text))
        )
    } else {
        "No `---` line opens these keys".to_owned()
    };
    let message = format!("{cause}, so the host sees no frontmatter and refuses the skill.");
    let finding = subject
        .finding(MISSING, first, message)
        .help("Put a line of exactly `---` above the keys, as line 1, and another below them.");
    Some(subject.fixed(finding, Some(change), true))
}

fn absent(subject: Subject) -> Finding {
    let message =
        "The file has no frontmatter, so it has no description and the host refuses the skill.";
    let finding = subject.finding(MISSING, lines::around(subject.text(), 0), message);
    let Some(description) = opening_paragraph(subject) else {
        return finding;
    };
    let (name, description) = (quoted(&subject.skill.name), quoted(&description));
    let help = format!(
        "Start the file with four lines: `---`, {}, {} and `---`.",
        code(&format!("name: {name}")),
        code(&format!("description: {description}")),
    );
    let block = format!("---\nname: {name}\ndescription: {description}\n---\n\n");
    subject.fixed(finding.help(help), Some(Change::insert(0, block)), false)
}

/// The body's first paragraph on one line, as a first draft of a description.
pub(super) fn opening_paragraph(subject: Subject) -> Option<String> {
    let file = subject.skill.file.as_ref()?;
    let markdown = subject.cx.documents.markdown(file);
    let mut blocks = markdown.blocks.iter().take(MAX_LINES_ABOVE);
    let paragraph = blocks.find(|block| block.kind == BlockKind::Text && !block.in_list)?;
    let words: Vec<_> = paragraph.span.of(&file.text).split_whitespace().collect();
    let text = words.join(" ").replace("**", "");
    let labels = ["Description: ", "Purpose: "];
    let unlabelled = labels.iter().find_map(|label| text.strip_prefix(label));
    let text = unlabelled.unwrap_or(&text).to_owned();
    let is_prose = !text.starts_with(['[', '!', '<', '#']);
    (is_prose && text.chars().count() <= MAX_SUGGESTED_CHARS).then_some(text)
}

fn unclosed(subject: Subject) {
    let text = subject.text();
    let opener = lines::around(text, 0);
    let message = "No `---` line closes the frontmatter, so the host refuses the skill.";
    let mut finding = subject.finding("skill/frontmatter-unclosed", opener, message);
    match entries_end(text, opener.end + 1) {
        Some((_, Some(closer))) => {
            finding = finding.related(&subject.skill.path, closer, "only exactly `---` closes it");
        }
        Some((end, None)) => {
            let last = lines::around(text, end);
            finding = finding.related(&subject.skill.path, last, "add `---` below this line");
        }
        None => {}
    }
    subject.refuse(subject.fixed(finding, delimited(subject, opener.end + 1), true));
}
