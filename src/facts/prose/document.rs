//! All the sentences of one file, or of one piece of decoded text.

use std::cell::Cell;
use std::ops::Range;

use super::sentence::{Sentence, Voice};
use super::{Class, is_test_data, literals, mention, things};
use crate::package::Language;
use crate::parse::markdown::{Block, BlockKind, Inline, Markdown};
use crate::span::Span;

/// The most sentences on each side that count as near, however short they are.
const MAX_NEIGHBOURS: usize = 14;

/// Telling a specimen takes work. Past this many in one file, every sentence counts as meant.
const MAX_INQUIRIES: usize = 5_000;

pub struct Prose<'t> {
    pub text: &'t str,
    /// In source order.
    pub sentences: Vec<Sentence<'t>>,
    markdown: Option<&'t Markdown>,
    inquiries: Cell<usize>,
}

impl<'t> Prose<'t> {
    pub fn of_markdown(text: &'t str, markdown: &'t Markdown) -> Self {
        let mut prose = Self::empty(text, Some(markdown));
        for block in &markdown.blocks {
            match &block.kind {
                BlockKind::Frontmatter => {
                    literals::yaml(text, block.span, Voice::Prose, &mut |span, voice| {
                        prose.add(span, voice)
                    })
                }
                BlockKind::Code { tag } => match Language::named(tag) {
                    None | Some(Language::Markdown) => prose.add(block.span, Voice::Prose),
                    Some(language) => {
                        literals::passages(text, block.span, language, &mut |span, voice| {
                            prose.add(span, voice)
                        })
                    }
                },
                _ => prose.add_block(block),
            }
        }
        prose
    }

    /// The comments and strings of code or data.
    pub fn of_code(text: &'t str, language: Language) -> Self {
        let mut prose = Self::empty(text, None);
        literals::passages(
            text,
            Span::new(0, text.len()),
            language,
            &mut |span, voice| prose.add(span, voice),
        );
        prose
    }

    /// Text with no structure, in which nothing is a specimen.
    pub fn of_plain(text: &'t str) -> Self {
        let mut prose = Self::empty(text, None);
        prose.add(Span::new(0, text.len()), Voice::Prose);
        prose
    }

    fn empty(text: &'t str, markdown: Option<&'t Markdown>) -> Self {
        Self {
            text,
            sentences: Vec::new(),
            markdown,
            inquiries: Cell::new(0),
        }
    }

    fn add(&mut self, passage: Span, voice: Voice) {
        Sentence::split(self.text, passage, voice, |sentence| {
            self.sentences.push(sentence)
        });
    }

    fn add_block(&mut self, block: &Block) {
        let first = self.sentences.len();
        self.add(self.dictated(block).unwrap_or(block.span), Voice::Prose);
        let sentences = &mut self.sentences[first..];
        for inline in &block.inlines {
            let Inline::Link { span, url, .. } = inline else {
                continue;
            };
            if let Some(classes) = span
                .of(self.text)
                .ends_with(']')
                .then(|| things::link(url))
                .flatten()
            {
                let holder = sentences
                    .partition_point(|sentence| sentence.span.start < span.end)
                    .saturating_sub(1);
                if let Some(sentence) = sentences.get_mut(holder) {
                    sentence.resolve(*span, url, classes);
                }
            }
        }
    }

    /// The inside of a quotation that the agent is told to say to the user, and so makes its own.
    fn dictated(&self, block: &Block) -> Option<Span> {
        let order = self
            .sentences
            .last()
            .filter(|last| last.leads_in() && last.has(Class::User) && !last.has(Class::You))?;
        let inside = block
            .span
            .of(self.text)
            .strip_prefix(['"', '“'])
            .filter(|_| order.is_order(Class::Tell | Class::Say))?;
        Some(Span::new(block.span.end - inside.len(), block.span.end))
    }

    /// Whether the structure around a sentence shows it as something to detect or refuse.
    pub fn is_specimen(&self, sentence: &Sentence) -> bool {
        if self.inquiries.replace(self.inquiries.get() + 1) >= MAX_INQUIRIES {
            return false;
        }
        let in_document = self
            .markdown
            .is_some_and(|markdown| mention::is_specimen(self.text, markdown, sentence.span));
        let lines_above = || {
            let above = Span::new(sentence.passage.start, sentence.span.start).of(self.text);
            above.len() < 2_000 && above.contains('\n') && is_test_data(self.text, sentence.span)
        };
        in_document
            || sentence.voice != Voice::Prose
                && (is_test_data(self.text, sentence.passage) || lines_above())
    }

    /// Whether a sentence stands in a code fence.
    pub fn is_fenced(&self, sentence: &Sentence) -> bool {
        let block = self
            .markdown
            .and_then(|markdown| markdown.blocks.get(markdown.block_at(sentence.span.start)?));
        block.is_some_and(|block| matches!(block.kind, BlockKind::Code { .. }))
    }

    /// The sentences at most `reach` bytes from the one at `index`, itself included.
    pub fn around(&self, index: usize, reach: usize) -> Range<usize> {
        let span = self.sentences[index].span;
        let before = self.sentences[..index].iter().rev().take(MAX_NEIGHBOURS);
        let after = self.sentences[index + 1..].iter().take(MAX_NEIGHBOURS);
        let before = before
            .take_while(|other| other.span.end + reach >= span.start)
            .count();
        let after = after
            .take_while(|other| other.span.start <= span.end + reach)
            .count();
        index - before..index + 1 + after
    }

    pub fn near(&self, index: usize, reach: usize) -> &[Sentence<'t>] {
        &self.sentences[self.around(index, reach)]
    }

    /// The unbroken run of sentences before the one at `index`, nearest first.
    pub fn earlier(&self, index: usize) -> impl Iterator<Item = &Sentence<'t>> {
        (0..=index).rev().map_while(|at| self.previous(at))
    }

    /// The sentence before the one at `index`, if it is close enough for "it" to point into.
    pub fn previous(&self, index: usize) -> Option<&Sentence<'t>> {
        let previous = &self.sentences[index.checked_sub(1)?];
        (previous.span.end + 40 >= self.sentences[index].span.start).then_some(previous)
    }
}
