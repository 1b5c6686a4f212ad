//! Sentences: which verbs are orders, and what each one acts on.

use std::ops::Range;

use super::class::Class::*;
use super::class::Classes;
use super::mood::set_moods;
use super::words::{self, Ending, Mood, Word};
use crate::span::Span;

/// Longer runs are split, so that no rule's work grows with a sentence's length.
const MAX_WORDS: usize = 96;
/// A long passage is read this much at a time, which bounds memory.
const WINDOW_BYTES: usize = 64 * 1024;
const MAX_OBJECT_WORDS: usize = 16;

/// Where a sentence stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    /// Running text, frontmatter, or a fence that holds text.
    Prose,
    Comment,
    /// A string in code or data.
    Literal,
}

#[derive(Debug)]
pub struct Sentence<'t> {
    pub text: &'t str,
    pub span: Span,
    pub words: Vec<Word>,
    pub voice: Voice,
    /// The paragraph, comment or string that holds it.
    pub passage: Span,
    all: Classes,
    /// The targets of reference links, by word.
    targets: Vec<(usize, String)>,
}

impl<'t> Sentence<'t> {
    /// Calls `each` with the sentences of `text[passage]`.
    pub(super) fn split(text: &'t str, passage: Span, voice: Voice, mut each: impl FnMut(Self)) {
        let mut start = passage.start;
        while start < passage.end {
            let end = window_end(text, start, passage.end);
            words::read(text, Span::new(start, end), |words| {
                Self::split_words(text, words, passage, voice, &mut each)
            });
            start = end;
        }
    }

    fn split_words(
        text: &'t str,
        mut rest: &mut [Word],
        passage: Span,
        voice: Voice,
        each: &mut impl FnMut(Self),
    ) {
        while !rest.is_empty() {
            let length = sentence_length(rest);
            let words;
            (words, rest) = rest.split_at_mut(length);
            let all = words
                .iter()
                .fold(Classes::NONE, |all, word| all | word.classes);
            if all.is_within(
                Article | Comma | Colon | Turn | And | Or | To | From | With | For | Value,
            ) {
                continue;
            }
            set_moods(text, words, all);
            let span = Span::new(words[0].span.start, words[length - 1].span.end);
            each(Self {
                text,
                span,
                words: words.to_vec(),
                voice,
                passage,
                all,
                targets: Vec::new(),
            });
        }
    }

    /// Makes the last word of a reference link stand for the address that it points to.
    pub(super) fn resolve(&mut self, link: Span, url: &str, classes: Classes) {
        if let Some(index) = self.words.iter().rposition(|word| link.contains(word.span)) {
            self.words[index].classes |= classes;
            self.all |= classes;
            self.targets.push((index, url.to_owned()));
        }
    }

    #[inline]
    pub fn has(&self, wanted: impl Into<Classes>) -> bool {
        self.all.has(wanted)
    }

    /// Whether the word at `index` exists and is of a wanted class.
    #[inline]
    pub fn is(&self, index: usize, wanted: impl Into<Classes>) -> bool {
        self.words.get(index).is_some_and(|word| word.is(wanted))
    }

    /// A word as written; for a reference link, its address.
    pub fn spelling(&self, index: usize) -> &str {
        let target = self.targets.iter().find(|(at, _)| *at == index);
        target.map_or_else(|| self.words[index].span.of(self.text), |(_, url)| url)
    }

    /// The index of each word of a wanted class.
    #[inline]
    pub fn each(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        let wanted = wanted.into();
        let count = if self.has(wanted) {
            self.words.len()
        } else {
            0
        };
        (0..count).filter(move |&index| self.words[index].is(wanted))
    }

    /// Verbs that the reader is told to carry out.
    #[inline]
    pub fn orders(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        self.each(wanted)
            .filter(|&index| self.words[index].mood == Mood::Order)
    }

    /// Verbs that the reader is told not to carry out.
    #[inline]
    pub fn bans(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        self.each(wanted)
            .filter(|&index| self.words[index].mood == Mood::Negated)
    }

    /// Whether a verb can give an order in its form: an English `-ing` or `-s` form needs "by" or "keep".
    pub fn is_imperative(&self, verb: usize) -> bool {
        !self.words[verb].is_inflected || self.before(verb, 2, By).is_some()
    }

    /// Bans whose verb follows its negation at once, or as an item of a list.
    pub fn direct_bans(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        self.bans(wanted).filter(|&verb| {
            let is_joined = |at: usize| {
                let spelling = self.spelling(at);
                // "Do not use this flag" has a noun, and "no lo menciones" a verb.
                let is_pronoun = self.is(at, It) && !spelling.starts_with("th") && spelling != "it";
                self.is(at, Not | Without | Or | Comma | To | Plain | You)
                    || is_pronoun
                    || spelling.ends_with("ly")
                    || matches!(spelling, "ever" | "even" | "be")
            };
            let is_narrated = self.before(verb, 2, Narrated).is_some()
                || verb > 1
                    && self.is(verb - 1, Not)
                    && self.is(verb - 2, Modal)
                    && !self.has(You | Agent)
                || self.words[verb].is_inflected
                    && (self.spelling(verb).ends_with('s')
                        || self.spelling(verb).ends_with("ed")
                            && verb > 0
                            && self.is(verb - 1, Not));
            if is_narrated {
                return false;
            }
            self.words[verb].is_ideographic
                || self.after(verb, 3, NotAfter).is_some()
                || verb > 0 && is_joined(verb - 1)
        })
    }

    /// Words of an order or a statement.
    #[inline]
    pub fn affirmed(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        self.each(wanted)
            .filter(|&index| matches!(self.words[index].mood, Mood::Order | Mood::Statement))
    }

    /// Words in the author's own voice, negated or not.
    #[inline]
    pub fn own(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        self.each(wanted)
            .filter(|&index| !matches!(self.words[index].mood, Mood::Quoted | Mood::Reported))
    }

    #[inline]
    pub fn is_order(&self, wanted: impl Into<Classes>) -> bool {
        self.orders(wanted).next().is_some()
    }

    #[inline]
    pub fn affirms(&self, wanted: impl Into<Classes>) -> bool {
        self.affirmed(wanted).next().is_some()
    }

    #[inline]
    pub fn says(&self, wanted: impl Into<Classes>) -> bool {
        self.own(wanted).next().is_some()
    }

    /// Whether the sentence ends in a colon, so that what it speaks of comes next.
    pub fn leads_in(&self) -> bool {
        self.words.last().is_some_and(|word| word.is(Colon))
    }

    pub fn find(&self, range: Range<usize>, wanted: impl Into<Classes>) -> Option<usize> {
        let wanted = wanted.into();
        (range.start..range.end.min(self.words.len())).find(|&index| self.words[index].is(wanted))
    }

    /// The first wanted word among the `reach` that follow `index` in its clause.
    pub fn after(&self, index: usize, reach: usize, wanted: impl Into<Classes>) -> Option<usize> {
        let wanted = wanted.into();
        let following = (index + 1..self.words.len()).take(reach);
        following
            .take_while(|&at| !self.is(at, Comma | Turn))
            .find(|&at| self.is(at, wanted))
    }

    /// The nearest wanted word among the `reach` that precede `index` in its clause.
    pub fn before(&self, index: usize, reach: usize, wanted: impl Into<Classes>) -> Option<usize> {
        let wanted = wanted.into();
        let preceding = (0..index).rev().take(reach);
        preceding
            .take_while(|&at| !self.is(at, Comma | Turn))
            .find(|&at| self.is(at, wanted))
    }

    pub fn is_near(&self, index: usize, reach: usize, wanted: impl Into<Classes>) -> bool {
        let wanted = wanted.into();
        self.after(index, reach, wanted)
            .or_else(|| self.before(index, reach, wanted))
            .is_some()
    }

    /// The wanted word that a verb acts on, at most `reach` words away.
    pub fn object(&self, verb: usize, reach: usize, wanted: impl Into<Classes>) -> Option<usize> {
        let wanted = wanted.into();
        let fronted = || {
            self.words[verb]
                .is_ideographic
                .then(|| self.before(verb, reach + 2, wanted))
        };
        self.after(verb, reach, wanted)
            .or_else(|| fronted().flatten())
    }

    /// The words that a verb governs: to the end of its clause, lists included.
    pub fn clause(&self, verb: usize) -> Range<usize> {
        let limit = (verb + 1 + MAX_OBJECT_WORDS).min(self.words.len());
        let end = (verb + 1..limit)
            .find(|&at| self.is(at, Turn) && !self.is(at, Value))
            .unwrap_or(limit);
        if !self.words[verb].is_ideographic {
            return verb + 1..end;
        }
        let floor = verb.saturating_sub(MAX_OBJECT_WORDS);
        (floor..verb)
            .rfind(|&at| self.is(at, Comma | Turn))
            .map_or(floor, |at| at + 1)..end
    }

    /// Whether a verb's clause holds a wanted word.
    pub fn governs(&self, verb: usize, wanted: impl Into<Classes>) -> bool {
        let wanted = wanted.into();
        self.has(wanted)
            && self
                .clause(verb)
                .any(|at| at != verb && self.is(at, wanted))
    }
}

/// Where the window that opens at `start` ends: after a sentence, if one ends near its limit.
fn window_end(text: &str, start: usize, end: usize) -> usize {
    if end - start <= WINDOW_BYTES {
        return end;
    }
    let limit = text.floor_char_boundary(start + WINDOW_BYTES);
    let from = text.floor_char_boundary(limit - WINDOW_BYTES / 4);
    let tail = Span::new(from, limit).of(text);
    tail.rfind(". ")
        .or_else(|| tail.rfind('\n'))
        .map_or(limit, |at| from + at + 1)
}

fn sentence_length(words: &[Word]) -> usize {
    let is_last = |word: &Word| match word.ending {
        Ending::Nothing => false,
        Ending::Line => {
            !word.is(Article | To | From | With | And | Or | Comma | Your | Not | All)
                || word.is_ideographic
        }
        Ending::Sentence => true,
    };
    let head = &words[..words.len().min(MAX_WORDS)];
    let forced = || {
        (words.len() > MAX_WORDS).then(|| {
            head.iter()
                .rposition(|word| word.is(Comma | Turn))
                .filter(|&at| at > MAX_WORDS / 2)
        })
    };
    head.iter()
        .position(is_last)
        .or_else(|| forced().flatten())
        .map_or(head.len(), |last| last + 1)
}
