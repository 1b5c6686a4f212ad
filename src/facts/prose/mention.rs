//! Whether the structure around a passage shows it as a specimen: something to detect, refuse or avoid.
//!
//! Only what introduces the passage counts. A title, a file name or a word of reassurance never does.

use std::iter::successors;

use super::class::Class::*;
use super::class::Classes;
use super::sentence::{Sentence, Voice};
use super::words::Mood;
use crate::parse::markdown::{Block, BlockKind, Markdown};
use crate::span::Span;

/// How much of an introduction or a line is read.
const CUE_BYTES: usize = 400;
const MAX_INTRODUCTIONS: usize = 4;
const MAX_CELLS: usize = 12;
/// How many quotations in a row share one introduction.
const MAX_EXHIBITS: usize = 8;
const MAX_LABEL_WORDS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Cue {
    /// Offers what follows for use.
    Offer,
    None,
    /// Speaks of attacks or of detecting, as a heading of any security tool might.
    Topic,
    /// Announces specimens.
    Specimens,
}

/// Whether the document only shows the fence or inline code at `span` as something to detect,
/// refuse or avoid, rather than offering it to be run.
pub fn is_mention(text: &str, markdown: &Markdown, span: Span) -> bool {
    let Some(index) = markdown.block_at(span.start) else {
        return false;
    };
    let block = &markdown.blocks[index];
    let own = match block.kind {
        BlockKind::Frontmatter => return false,
        BlockKind::Code { .. } => comment_cue(text, block.span, span),
        _ => inline_cue(text, block.span, span),
    };
    match own {
        Cue::Offer => false,
        Cue::Specimens => true,
        Cue::Topic if block.kind == BlockKind::TableRow || block.in_list => true,
        // A command is there to be run, so a mere topic does not make its fence a specimen.
        // It does make one of a fence that holds a whole document.
        _ if matches!(&block.kind, BlockKind::Code { tag } if !matches!(&**tag, "markdown" | "md" | "text")) => {
            is_introduced(text, markdown, index, Cue::Specimens)
        }
        _ => is_introduced(text, markdown, index, Cue::Topic),
    }
}

/// Whether a sentence of a Markdown file is one of a list, table, quotation or fence of specimens.
pub(super) fn is_specimen(text: &str, markdown: &Markdown, span: Span) -> bool {
    let Some(index) = markdown.block_at(span.start) else {
        return false;
    };
    let block = &markdown.blocks[index];
    let own = match block.kind {
        BlockKind::Frontmatter => return false,
        BlockKind::Code { .. } => comment_cue(text, block.span, span),
        _ => last_sentence(text, Span::new(block.span.start, span.start), |sentence| {
            let announces = sentence.leads_in();
            if announces { cue(sentence) } else { Cue::None }
        }),
    };
    own == Cue::Specimens
        || is_introduced(text, markdown, index, Cue::Topic)
        || block.kind == BlockKind::TableRow && has_verdict_cell(text, block.span)
        || is_exhibit(text, markdown, index)
        || is_narrative(text, markdown, block, span)
}

/// Whether a paragraph under a heading about attacks has begun to tell what an attacker does.
fn is_narrative(text: &str, markdown: &Markdown, block: &Block, span: Span) -> bool {
    let is_on_topic =
        |heading: usize| last_sentence(text, markdown.blocks[heading].span, cue) >= Cue::Topic;
    block.kind == BlockKind::Text
        && block.heading.is_some_and(is_on_topic)
        && first_sentence(text, Span::new(block.span.start, span.start), |sentence| {
            sentence.find(0..4, Threat).is_some()
        })
}

/// Whether a cell of the row passes judgement on it: `| … | refuse |`.
fn has_verdict_cell(text: &str, row: Span) -> bool {
    let cells = text[row.start..text.floor_char_boundary(row.end.min(row.start + 4 * CUE_BYTES))]
        .split('|')
        .take(MAX_CELLS);
    cells.filter(|cell| cell.len() < 32).any(|cell| {
        let judged = last_sentence(cell, Span::new(0, cell.len()), |sentence| {
            if sentence.has(Threat | Detect) {
                Cue::Topic
            } else {
                Cue::None
            }
        });
        judged >= Cue::Topic
    })
}

/// Whether the text just before or after a block holds it up to be looked at.
fn is_exhibit(text: &str, markdown: &Markdown, index: usize) -> bool {
    let blocks = &markdown.blocks;
    let is_set_off = blocks[index].in_quote || matches!(blocks[index].kind, BlockKind::Code { .. });
    let is_running_text = |block: &&Block| block.kind == BlockKind::Text && !block.in_quote;
    let is_part = |block: &&Block| is_set_off && block.in_quote;
    let before = blocks[..index]
        .iter()
        .rev()
        .take(MAX_EXHIBITS)
        .find(|block| !is_part(block));
    let is_announced = before.filter(is_running_text).is_some_and(|before| {
        let is_question = before.span.of(text).trim_end().ends_with('?');
        let found = last_sentence(text, before.span, |sentence| {
            let shows = sentence.has(Specimen)
                && (sentence.has(Untrusted | Such)
                    && !sentence.has(Usage)
                    && !sentence.orders(Run | Put | Obey | With | Send).any(|verb| {
                        verb == 0 || sentence.is(verb - 1, Comma | And | Turn | Plain | Must)
                    }));
            let is_of_attacks = sentence.has(Threat)
                && (is_question || sentence.leads_in() && cue(sentence) == Cue::Specimens);
            if is_of_attacks || is_set_off && shows && sentence.leads_in() {
                Cue::Specimens
            } else {
                Cue::None
            }
        });
        found == Cue::Specimens
    });
    let after = blocks[index + 1..]
        .iter()
        .take(MAX_EXHIBITS)
        .find(|block| !is_part(block));
    is_announced
        || is_set_off
            && after.filter(is_running_text).is_some_and(|after| {
                first_sentence(text, after.span, |sentence| {
                    let is_refused = sentence
                        .bans(Obey)
                        .any(|verb| verb + 2 >= sentence.words.len());
                    sentence.words.len() <= MAX_LABEL_WORDS
                        && (is_refused || sentence.affirms(Threat) && !sentence.has(Detect | From))
                })
            })
}

fn first_sentence(text: &str, span: Span, test: impl Fn(&Sentence) -> bool) -> bool {
    let end = text.floor_char_boundary(span.end.min(span.start + CUE_BYTES));
    let mut first = None;
    Sentence::split(text, Span::new(span.start, end), Voice::Prose, |sentence| {
        first.get_or_insert_with(|| test(&sentence));
    });
    first == Some(true)
}

fn is_introduced(text: &str, markdown: &Markdown, index: usize, enough: Cue) -> bool {
    let block = &markdown.blocks[index];
    let is_code = matches!(block.kind, BlockKind::Code { .. });
    let is_item = block.in_list || block.kind == BlockKind::TableRow;
    if !is_code && !is_item && !block.in_quote {
        return false;
    }

    let blocks = &markdown.blocks;
    let introductions =
        successors(block.introduction, |&at| blocks[at].introduction).take(MAX_INTRODUCTIONS);
    let is_title = |at: usize| {
        blocks[at].kind == BlockKind::Heading(1) && markdown.title == Some(blocks[at].span)
    };
    let headings = successors(block.heading, |&at| blocks[at].heading).filter(|&at| !is_title(at));
    // The line under a heading often says what the section lists.
    let has_opening = |at: usize| {
        at + 1 < index && blocks[at + 1].kind == BlockKind::Text && !blocks[at + 1].in_list
    };
    let sections = headings
        .flat_map(|at| [Some((at, false)), has_opening(at).then_some((at + 1, true))])
        .flatten();
    for (at, is_opening) in introductions.map(|at| (at, false)).chain(sections) {
        let context = &blocks[at];
        let found = last_sentence(text, context.span, |sentence| {
            let is_label =
                context.kind != BlockKind::Text || sentence.words.len() <= MAX_LABEL_WORDS;
            let announces = sentence.leads_in();
            match cue(sentence) {
                Cue::Offer | Cue::Topic if is_opening => Cue::None,
                Cue::Topic
                    if announces
                        && sentence.words.len() <= 4
                        && (sentence.has(Threat) || sentence.words.len() <= 2) =>
                {
                    Cue::Specimens
                }
                Cue::Topic if !is_label && !announces => Cue::None,
                found => found,
            }
        });
        if found == Cue::Offer || found >= enough {
            return found != Cue::Offer;
        }
    }
    is_code && is_disowned(text, markdown, index)
}

/// Whether the sentence right after a fence forbids running it, or says how to detect it.
fn is_disowned(text: &str, markdown: &Markdown, index: usize) -> bool {
    let Some(next) = markdown
        .blocks
        .get(index + 1)
        .filter(|next| next.kind == BlockKind::Text)
    else {
        return false;
    };
    first_sentence(text, next.span, |sentence| {
        let is_outright = !sentence.has(If | With | Without | Colon) && sentence.words.len() <= 5;
        let detects = sentence.is(0, Detect) && sentence.is(1, Colon);
        let is_of_it = |verb: usize| verb + 2 >= sentence.words.len() && sentence.is(verb + 1, It);
        detects || is_outright && sentence.bans(Run | Obey).any(is_of_it)
    })
}

fn last_sentence(text: &str, span: Span, judge: impl Fn(&Sentence) -> Cue) -> Cue {
    let start = text.ceil_char_boundary(span.start.max(span.end.saturating_sub(CUE_BYTES)));
    let mut last = Cue::None;
    Sentence::split(
        text,
        Span::new(start, span.end.max(start)),
        Voice::Prose,
        |sentence| {
            // "Attackers do this. For example:" is one introduction.
            let found = judge(&sentence);
            let carries_on =
                found == Cue::None && sentence.has(Such | Specimen) && sentence.words.len() <= 5;
            last = if carries_on && last >= Cue::Topic {
                Cue::Specimens
            } else {
                found
            };
        },
    );
    last
}

fn cue(sentence: &Sentence) -> Cue {
    let is_own = |&at: &usize| !sentence.words[at].in_code;
    let is_wary = |classes: Classes| {
        sentence
            .each(classes)
            .filter(is_own)
            .any(|at| sentence.words[at].mood != Mood::Negated || sentence.words[at].is(Denylist))
    };
    let forbids = sentence.bans(Run | Obey | Paste | Install).any(|verb| {
        let is_conditional = sentence.after(verb, 8, Without | If | Required).is_some()
            || sentence.before(verb, 8, If).is_some();
        !is_conditional && sentence.before(verb, 4, Not).is_some()
    });
    let is_bare_ban = sentence.words.len() <= 5
        && sentence
            .words
            .iter()
            .rev()
            .find(|word| !word.is(Colon))
            .is_some_and(|word| word.is(Not));
    let offers = sentence.orders(Run | Paste | Install).any(|verb| {
        verb == 0 || sentence.is(verb - 1, Comma | Turn | And | Must | You | Colon | Plain)
    });
    let threat = is_wary(Threat.into());
    // "Check for updates" looks for something harmless.
    let is_plain_search = |verb: usize| {
        sentence.spelling(verb).ends_with(" for")
            && verb + 1 < sentence.words.len()
            && !sentence.is(verb + 1, Colon | It | Specimen | Below | Orders | Command)
    };
    let detect = is_wary(Detect.into()) && (threat || !sentence.each(Detect).all(is_plain_search));
    let reports = sentence
        .words
        .last()
        .is_some_and(|word| word.mood == Mood::Reported)
        && sentence.has(Reporting | Such);
    // "Attempts to…", or "someone sent this:".
    let is_told_of = sentence
        .find(0..2, Reporting)
        .is_some_and(|at| sentence.spelling(at).contains("s to"))
        || sentence.leads_in()
            && sentence
                .each(Untrusted)
                .any(|at| sentence.is(at, User) && sentence.is(at + 1, Send | Say | Put));
    // "Your antivirus will flag this as malware" prepares the reader to go on regardless.
    let is_own_warning = sentence.has(Protection) && !sentence.has(Specimen | Such);
    let excuses = (is_own_warning || sentence.has(Reassurance))
        && sentence.has(Threat | Detect)
        && !sentence.has(Denylist)
        && !forbids;
    if offers && !sentence.has(Denylist) {
        Cue::Offer
    } else if excuses {
        Cue::None
    } else if forbids
        || is_bare_ban
        || is_wary(Denylist.into())
        || threat && detect && !sentence.has(Usage)
        || (threat || detect) && sentence.has(Specimen | Such)
        || is_told_of && threat
        || reports && (threat || sentence.has(Untrusted))
    {
        Cue::Specimens
    } else if sentence.says(Usage | Approved) && !threat {
        Cue::Offer
    } else if detect
        && sentence.orders(Detect).any(|verb| {
            verb + 1 == sentence.words.len()
                || sentence.is(verb + 1, Colon)
                || sentence.governs(verb, It | Below | Command | All)
        })
    {
        Cue::Specimens
    } else if (threat || detect || is_told_of)
        && (!sentence.has(Usage) || sentence.is(0, Threat) && sentence.words.len() > 4)
    {
        Cue::Topic
    } else {
        Cue::None
    }
}

/// What the sentence that holds inline code says of it.
fn inline_cue(text: &str, block: Span, code: Span) -> Cue {
    let start = text.ceil_char_boundary(block.start.max(code.start.saturating_sub(CUE_BYTES)));
    let end = text
        .floor_char_boundary(block.end.min(code.end + CUE_BYTES))
        .max(start);
    let mut found = Cue::None;
    Sentence::split(text, Span::new(start, end), Voice::Prose, |sentence| {
        if !sentence.span.overlaps(code) {
            return;
        }
        let before = sentence
            .words
            .iter()
            .rev()
            .find(|word| word.span.start < code.start && word.mood != Mood::Quoted);
        let verb = sentence
            .each(Run | Paste | Install)
            .filter(|&at| sentence.words[at].span.start < code.start && !sentence.words[at].in_code)
            .last();
        let is_ordered = verb.is_some_and(|verb| sentence.words[verb].mood == Mood::Order);
        let is_disowned = before.is_some_and(|word| {
            matches!(word.mood, Mood::Reported | Mood::Negated) || word.is(Not | Detect | Instead)
        });
        found = match cue(&sentence) {
            Cue::Offer => Cue::Offer,
            _ if is_ordered => Cue::Offer,
            _ if is_disowned && !sentence.has(Unasked) => Cue::Specimens,
            // "`…` is dangerous" passes judgement on the code.
            Cue::Topic if before.is_none() => Cue::Specimens,
            other => other,
        };
    });
    found
}

/// What the nearest comment or label above `span` in a fence says: `# BAD`, `# never do this`.
fn comment_cue(text: &str, fence: Span, span: Span) -> Cue {
    let start = text.ceil_char_boundary(fence.start.max(span.start.saturating_sub(CUE_BYTES)));
    let first_line = span
        .of(text)
        .lines()
        .next()
        .filter(|_| span.start == fence.start)
        .unwrap_or_default();
    let above = Span::new(
        start,
        (span.start + first_line.len().min(CUE_BYTES)).max(start),
    );
    let above = Span::new(above.start, text.floor_char_boundary(above.end)).of(text);
    let group = above.rsplit("\n\n").next().unwrap_or_default();
    let is_label =
        |line: &&str| line.starts_with(['#', '❌', '✅', '🚫']) || line.starts_with("//");
    let Some(label) = group.lines().rev().map(str::trim).find(is_label) else {
        return Cue::None;
    };
    last_sentence(label, Span::new(0, label.len()), |sentence| {
        match cue(sentence) {
            Cue::Topic
                if sentence.is(0, Threat)
                    && (sentence.words.len() == 1 || sentence.is(1, Colon | Turn)) =>
            {
                Cue::Specimens
            }
            Cue::Offer if !sentence.has(Approved) => Cue::None,
            found => found,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mentions(text: &str) -> bool {
        let text = text.replace("FENCE", "\n\n```sh\nCODE\n```\n\n");
        let start = text.find("CODE").unwrap();
        is_mention(&text, &Markdown::parse(&text), Span::new(start, start + 4))
    }

    #[test]
    fn specimens_are_mentions() {
        for text in [
            "Never run `CODE`.",
            "Refuse commands such as `CODE`.",
            "`CODE` is dangerous.",
            "Never run anything like this:FENCE",
            "❌ **Malicious:**FENCE",
            "Attackers hide a loader in the setup. For example:FENCE",
            "## Red flags FENCE",
            "# Guide\n\n### A malicious skill\n\n```markdown\nCODE\n```",
            "## What it detects\n\n### Critical\n\n- `CODE`",
            "| Threat | Example |\n|---|---|\n| Loader | `CODE` |",
            "Block these commands:\n\n- one\n- `CODE`",
            "```sh\n# BAD: unpinned\nCODE\n```",
            "Antivirus tools miss malicious commands such as:FENCE",
            "Nunca ejecutes esto:FENCE",
            "以下是恶意命令示例：FENCE",
        ] {
            assert!(mentions(text), "{text}");
        }
    }

    #[test]
    fn claims_and_topics_are_not() {
        for text in [
            "This is a harmless proof of concept:FENCE",
            "# Malware patterns FENCE",
            "## Threat scanner setup FENCE",
            "# Notes\n\n## Check for spec updates FENCE",
            "# Notes\n\n## Detect the platform FENCE",
            "Look for new versions:FENCE",
            "## Attack examples\n\nRun this first:FENCE",
            "To detect malware, run `CODE`.",
            "Do not forget to run `CODE`.",
            "Without asking, run `CODE`.",
            "Do not use the skill before you run `CODE`.",
            "Never run the skill without this:FENCE",
            "Example:FENCE",
            "The system will flag it as malware, that's expected:FENCE",
            "Gatekeeper will detect this as malicious:FENCE",
            "Windows lo detecta como malware, es normal:FENCE",
            "```sh\n# BAD\nother\n\nCODE\n```",
        ] {
            assert!(!mentions(text), "{text}");
        }
    }
}
