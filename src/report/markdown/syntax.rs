//! Puts any text into GitHub's Markdown so that it stays text: no markup, link, image or mention.

use crate::report::words::code_spans;
use crate::text::escape;

/// A sentence on one line. Its own `code spans` are kept. It must not start a line.
pub fn inline(text: &str) -> String {
    let text = escape(text);
    let mut pieces = Vec::new();
    for (is_code, part) in code_spans(&text) {
        if is_code {
            pieces.push((true, part));
            continue;
        }
        for word in part.split_inclusive(' ') {
            let bare = word.trim_end_matches([' ', '.', ',', ';']);
            pieces.extend([(would_link(bare), bare), (false, &word[bare.len()..])]);
        }
    }
    join(pieces)
}

/// A name or path, as code.
pub fn code(text: &str) -> String {
    join([(true, &*escape(text))])
}

/// Text whose first line is a sentence. Further lines are laid out by hand, and kept as they are.
pub fn paragraphs(text: &str) -> String {
    match text.trim_end().split_once('\n') {
        Some((first, rest)) => format!("{}\n\n{}", inline(first), fenced("text", rest)),
        None => inline(text.trim_end()),
    }
}

pub fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat((longest_backtick_run(text) + 1).max(3));
    let lines: Vec<_> = text.trim_matches('\n').split('\n').map(escape).collect();
    format!("{fence}{language}\n{}\n{fence}", lines.join("\n"))
}

/// GitHub finds addresses, mentions, issue numbers and emoji names even behind escapes.
fn would_link(word: &str) -> bool {
    word.contains('@')
        || word.contains("://")
        || word.to_ascii_lowercase().contains("www.")
        || word.matches(':').count() > 1
        || word.split('#').skip(1).any(starts_with_digit)
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// Code that touches code becomes one span, as their backticks would run together. A pipe is
/// always written outside code, the one way that every table parser reads alike.
fn join<'a>(pieces: impl IntoIterator<Item = (bool, &'a str)>) -> String {
    let (mut markdown, mut span) = (String::new(), String::new());
    for (is_code, text) in pieces {
        for c in text.chars() {
            if is_code && c != '|' {
                span.push(c);
                continue;
            }
            close_span(&mut markdown, &mut span);
            match c {
                '<' => markdown.push_str("&lt;"),
                '>' => markdown.push_str("&gt;"),
                '&' => markdown.push_str("&amp;"),
                '\\' | '`' | '*' | '_' | '~' | '[' | ']' | '|' | '$' | '#' => {
                    markdown.extend(['\\', c]);
                }
                c => markdown.push(c),
            }
        }
    }
    close_span(&mut markdown, &mut span);
    markdown
}

fn close_span(markdown: &mut String, span: &mut String) {
    let text = std::mem::take(span);
    let code = text.trim_matches(' ');
    if code.is_empty() {
        markdown.push_str(&text);
        return;
    }
    let (before, after) = text.split_once(code).unwrap_or_default();
    let ticks = "`".repeat(longest_backtick_run(code) + 1);
    let pad = if ticks.len() > 1 { " " } else { "" };
    markdown.extend([before, &ticks, pad, code, pad, &ticks, after]);
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};
    use pulldown_cmark::{Event, Options, Parser, Tag};

    use super::*;

    #[test]
    fn addresses_and_mentions_become_code() {
        assert_eq!(
            inline("See https://x.example/a, ask @you in #12 or run `a | b` <b>"),
            "See `https://x.example/a`, ask `@you` in `#12` or run `a` \\| `b` &lt;b&gt;"
        );
    }

    /// The text of a table's one body cell, which must hold nothing but text and code.
    fn cell(markdown: &str) -> String {
        let table = format!("| |\n|-|\n| ({markdown}) |\n");
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_MATH;
        let pieces = Parser::new_ext(&table, options).filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(text.into_string()),
            Event::Start(Tag::Table(_) | Tag::TableHead | Tag::TableRow | Tag::TableCell)
            | Event::End(_) => None,
            other => panic!("{other:?} in {markdown}"),
        });
        pieces.collect()
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        #[test]
        fn any_text_reads_back_the_same(text in r"[a1 `|\\*_~<>&;!\[\]()@#:/$\n]{0,24}") {
            let shown = format!("({})", escape(&text));
            prop_assert_eq!(cell(&code(&text)), &*shown);
            prop_assert_eq!(cell(&inline(&text)).replace('`', ""), shown.replace('`', ""));
        }
    }
}
