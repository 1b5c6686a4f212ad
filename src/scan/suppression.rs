//! Reads comments of the form `skill-vet: ignore RULE[, RULE] -- reason`.

use std::ops::RangeInclusive;

use memchr::memmem;

use crate::facts::Documents;
use crate::package::{Language, SourceFile};
use crate::parse::markdown::{BlockKind, Markdown};
use crate::span::Span;

const MARKER: &str = "skill-vet:";
const HTML_OPENER: &str = "<!--";
/// Each way to start a comment, with what ends it before the line does. Longer ones come first.
const COMMENTS: [(&str, Option<&str>); 9] = [
    (HTML_OPENER, Some("-->")),
    ("/**", Some("*/")),
    ("/*", Some("*/")),
    ("//", None),
    ("#", None),
    ("--", None),
    ("::", None),
    ("REM", None),
    ("rem", None),
];

pub(super) struct Suppression<'f> {
    /// The comment.
    pub span: Span,
    /// What to delete to be rid of the comment, if it ends on its line.
    pub removal: Option<Span>,
    pub is_known_verb: bool,
    pub rules: Vec<(&'f str, Span)>,
    pub has_reason: bool,
    /// The lines that it covers.
    pub lines: RangeInclusive<usize>,
}

/// The suppressions of a file, last first.
pub(super) fn find<'f>(file: &'f SourceFile, documents: &Documents) -> Vec<Suppression<'f>> {
    let mut marks: Vec<usize> = memmem::find_iter(file.text.as_bytes(), MARKER).collect();
    marks.dedup_by_key(|mark| file.line(*mark));
    let markdown = (file.language == Language::Markdown && !marks.is_empty())
        .then(|| documents.markdown(file));
    let mut found = Vec::new();
    // The last comment that stood alone, and its lines: those stacked above it share them.
    let mut below: Option<(usize, RangeInclusive<usize>)> = None;
    for mark in marks.into_iter().rev() {
        let prose = markdown
            .as_deref()
            .filter(|markdown| is_prose(markdown, mark));
        let Some(comment) = Comment::around(file, mark, prose.is_some()) else {
            continue;
        };
        let line = file.line(mark);
        let mut lines = line..=line;
        if comment.stands_alone {
            let next = next_filled_line(file, line);
            lines = match below.take() {
                Some((line, lines)) if line == next => lines,
                _ => next..=prose.map_or(next, |markdown| end_of_block(file, markdown, next)),
            };
            below = Some((line, lines.clone()));
        }
        found.extend(comment.suppression(&file.text, lines));
    }
    found
}

fn is_prose(markdown: &Markdown, offset: usize) -> bool {
    let block = markdown
        .block_at(offset)
        .map(|index| &markdown.blocks[index]);
    !block.is_some_and(|block| {
        offset < block.span.end
            && matches!(block.kind, BlockKind::Code { .. } | BlockKind::Frontmatter)
    })
}

fn next_filled_line(file: &SourceFile, line: usize) -> usize {
    let rest = &file.text[file.line_span(line).end..];
    file.line(file.text.len() - rest.trim_start().len())
        .max(line + 1)
}

/// The last line of the paragraph, list item or fence that starts on `line`.
fn end_of_block(file: &SourceFile, markdown: &Markdown, line: usize) -> usize {
    let start = file.line_span(line).start;
    let index = markdown
        .blocks
        .partition_point(|block| block.span.end <= start);
    let block = markdown.blocks.get(index);
    block.map_or(line, |block| file.line(block.span.end - 1).max(line))
}

struct Comment {
    span: Span,
    /// What follows the marker.
    content: Span,
    removal: Option<Span>,
    stands_alone: bool,
}

impl Comment {
    /// The comment that starts with the marker at `mark`, unless the marker is only quoted.
    fn around(file: &SourceFile, mark: usize, in_prose: bool) -> Option<Self> {
        let line = file.line_span(file.line(mark));
        let before = file.text[line.start..mark].trim_end();
        let (opener, closer) = COMMENTS
            .into_iter()
            .find(|(opener, _)| before.ends_with(opener))?;
        let code = &before[..before.len() - opener.len()];
        let quotes: &[char] = if in_prose { &['`'] } else { &['"', '\'', '`'] };
        let is_foreign = file.language == Language::Markdown && in_prose != (opener == HTML_OPENER);
        if is_foreign || ends_in_quotes(code, quotes) {
            return None;
        }

        let start = mark + MARKER.len();
        let closed = closer.and_then(|closer| {
            Some((
                start + file.text[start..line.end].find(closer)?,
                closer.len(),
            ))
        });
        let (content_end, closer_length) = closed.unwrap_or((line.end, 0));
        let span = Span::new(line.start + code.len(), content_end + closer_length);
        let is_last = file.text[span.end..line.end].trim().is_empty();
        let removal = match is_last && code.trim().is_empty() {
            true => Span::new(line.start, (line.end + 1).min(file.text.len())),
            false => Span::new(line.start + code.trim_end().len(), span.end),
        };
        Some(Self {
            span,
            content: Span::new(start, content_end),
            removal: (closer.is_some() == closed.is_some()).then_some(removal),
            stands_alone: is_last && code.trim_matches([' ', '\t', '>']).is_empty(),
        })
    }

    fn suppression<'f>(
        &self,
        text: &'f str,
        lines: RangeInclusive<usize>,
    ) -> Option<Suppression<'f>> {
        let mut words = words(text, self.content).peekable();
        let (verb, _) = words.next()?;
        // Anything else is a sentence about the tool.
        let attempts = ["ignore", "disable", "allow", "skip", "suppress"];
        attempts.iter().find(|attempt| verb.starts_with(*attempt))?;
        let is_id = |word: &str| word.contains('/') && !word.contains("//");
        let mut rules = Vec::new();
        while let Some((word, span)) = words.next_if(|(word, _)| {
            is_id(word) || rules.is_empty() && word.contains(char::is_alphanumeric)
        }) {
            rules.push((word, span));
            if text[span.end..].starts_with(':') {
                break;
            }
        }
        let has_reason = words.any(|(word, _)| word.contains(char::is_alphanumeric));
        Some(Suppression {
            span: self.span,
            removal: self.removal,
            is_known_verb: matches!(verb, "ignore" | "ignore-file"),
            rules,
            has_reason,
            lines: if verb == "ignore-file" {
                0..=usize::MAX
            } else {
                lines
            },
        })
    }
}

fn words(text: &str, within: Span) -> impl Iterator<Item = (&str, Span)> {
    let is_gap = |c: char| c.is_whitespace() || ",:[]()=".contains(c);
    let mut start = within.start;
    let pieces = within.of(text).split_inclusive(is_gap);
    pieces.filter_map(move |piece| {
        let word = piece.trim_end_matches(is_gap);
        let span = Span::new(start, start + word.len());
        start += piece.len();
        (!word.is_empty()).then_some((word, span))
    })
}

/// Whether a string is still open at the end of `code`.
fn ends_in_quotes(code: &str, quotes: &[char]) -> bool {
    let (mut open, mut previous) = (None, ' ');
    for c in code.chars() {
        let is_escaped = previous == '\\';
        let is_apostrophe = c == '\'' && previous.is_alphanumeric() && !"frbu".contains(previous);
        match open {
            _ if is_escaped => {}
            Some(quote) if quote == c => open = None,
            None if quotes.contains(&c) && !is_apostrophe => open = Some(c),
            _ => {}
        }
        previous = if is_escaped { ' ' } else { c };
    }
    open.is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each suppression as `rules first-last`, with `!` where the reason is missing.
    fn found(path: &str, text: &str) -> Vec<String> {
        let text = text.replace('@', "skill-vet: ignore");
        let file = SourceFile::new(path.to_owned(), text.into_bytes(), 0);
        let describe = |each: &Suppression| {
            let rules: Vec<_> = each
                .rules
                .iter()
                .map(|(_, span)| span.of(&file.text))
                .collect();
            let mark = if each.has_reason { "" } else { "!" };
            format!(
                "{} {}-{}{mark}",
                rules.join("+"),
                each.lines.start(),
                each.lines.end()
            )
        };
        find(&file, &Documents::default())
            .iter()
            .rev()
            .map(describe)
            .collect()
    }

    #[test]
    fn a_comment_covers_its_own_line_or_the_next() {
        let text =
            "x # @ a/b -- why\n# @ a/c, a/d -- why\n  // @ a/e: and/or why\n\ny\n/* @ a/f */\nz";
        assert_eq!(
            found("run.sh", text),
            ["a/b 1-1", "a/c+a/d 5-5", "a/e 5-5", "a/f 7-7!"]
        );
    }

    #[test]
    fn in_markdown_it_covers_the_next_block() {
        let text = "---\n# @ a/a -- why\nname: x\n---\n<!-- @ a/b -- why -->\none\ntwo\n\nthree\n\n\
            <!-- @ a/c -->\n```sh\nx\n# @ a/d -- why\ny\nz\n```\nlast <!-- @ a/e -- 原因 -->\n";
        let expected = ["a/a 3-3", "a/b 6-7", "a/c 12-16!", "a/d 15-15", "a/e 18-18"];
        assert_eq!(found("SKILL.md", text), expected);
    }

    #[test]
    fn a_quoted_marker_is_no_comment() {
        let code = "s = '# @ a/b -- why'\nt = \"\\\" // @ a/b -- why\"\n@ a/b -- why\nu = \"it's\" # @ a/c -- why";
        assert_eq!(found("run.py", code), ["a/c 4-4"]);
        let prose = "# @ a/b -- why\n\nWrite `<!-- @ a/b -- why -->`.\n\n```md\n<!-- @ a/b -- why -->\n```\n";
        assert_eq!(found("README.md", prose), [""; 0]);
    }
}
