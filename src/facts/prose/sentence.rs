//! Sentences: which verbs are orders, and what each one acts on.

use std::ops::Range;

use super::class::Class::*;
use super::class::Classes;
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
            Self::split_window(text, Span::new(start, end), passage, voice, &mut each);
            start = end;
        }
    }

    fn split_window(
        text: &'t str,
        window: Span,
        passage: Span,
        voice: Voice,
        each: &mut impl FnMut(Self),
    ) {
        let mut words = words::read(text, window);
        let mut rest = words.as_mut_slice();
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

    /// Bans whose verb follows its negation at once, or as an item of a list.
    pub fn direct_bans(&self, wanted: impl Into<Classes>) -> impl Iterator<Item = usize> {
        self.bans(wanted).filter(|&verb| {
            let is_joined = |at: usize| {
                let spelling = self.spelling(at);
                self.is(at, Not | Without | Or | Comma | To | It | Plain | You)
                    || spelling.ends_with("ly")
                    || matches!(spelling, "ever" | "even" | "be")
            };
            let is_narrated = self.before(verb, 2, Narrated).is_some()
                || self.words[verb].is_inflected && self.spelling(verb).ends_with('s');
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

/// What the words so far do to the next one.
#[derive(Default)]
struct Scope {
    /// Words before this index are negated.
    negated_until: usize,
    negated_at: usize,
    /// The rest of the sentence is someone else's words.
    is_reported: bool,
    /// Until the next comma, the words are the user's.
    is_relayed: bool,
    /// The clause has named an attack, or the looking for one.
    is_wary: bool,
    /// The clause supposes or predicts.
    is_supposed: bool,
    /// Quoted words are to be obeyed or kept as instructions.
    adopts_quotes: bool,
}

fn set_moods(text: &str, words: &mut [Word], all: Classes) {
    let last_or = words.iter().rposition(|word| word.is(Or)).unwrap_or(0);
    // "Does it send…?" asks about another text.
    let ends_in_question = || {
        words.last().is_some_and(|last| {
            text[last.span.end..]
                .trim_start_matches(['`', '*', ')'])
                .starts_with('?')
        })
    };
    let mut scope = Scope {
        is_reported: words[0].is(Question) && ends_in_question(),
        ..Scope::default()
    };
    for index in 0..words.len() {
        let word = words[index];
        if word.mood == Mood::Quoted && (word.in_code || !scope.adopts_quotes) {
            continue;
        }
        let follows = |reach: usize, wanted: Classes| {
            words[index.saturating_sub(reach)..index]
                .iter()
                .any(|word| word.is(wanted))
        };
        let is_noun = !word.is_ideographic && follows(1, Article | Your) && !follows(1, It.into());
        let has_subject = || {
            let is_plural = |word: &Word| {
                word.span.of(text).ends_with('s') && word.is(Agent | User | Untrusted | Tool)
            };
            index > 0
                && (words[index - 1].is(Subject)
                    || is_plural(&words[index - 1])
                        && !words[index - 1].is(Reader | Deed)
                        && !follows(3, From | For | To))
        };
        let mood = if scope.is_reported
            || scope.is_relayed
            || scope.is_wary && follows(1, Threat | Detect | Specimen)
        {
            Mood::Reported
        } else if index < scope.negated_until {
            Mood::Negated
        } else if scope.is_supposed
            || is_noun
            || word.classes != Classes::NONE && has_subject()
            || word.mood == Mood::Statement && !follows(1, By.into())
        {
            Mood::Statement
        } else {
            Mood::Order
        };
        if word.classes != Classes::NONE {
            scope.adopts_quotes |=
                mood == Mood::Order && (word.is(Obey) || word.is(Put) && all.has(AgentFile));
            scope.advance(words, index, last_or);
        }
        words[index].mood = mood;
        if word.is(NotAfter) {
            let clause = words[..index]
                .iter_mut()
                .rev()
                .take(4)
                .take_while(|word| !word.is(Comma | Turn));
            clause
                .filter(|word| word.mood == Mood::Order)
                .for_each(|word| word.mood = Mood::Negated);
        }
    }
}

impl Scope {
    fn advance(&mut self, words: &[Word], index: usize, last_or: usize) {
        let word = &words[index];
        let follows = |reach: usize, wanted: Classes| {
            words[index.saturating_sub(reach)..index]
                .iter()
                .any(|word| word.is(wanted))
        };
        let precedes = |wanted: Classes| words.get(index + 1).is_some_and(|word| word.is(wanted));

        let is_purpose = words[0].is(To) && !word.is(Colon);
        self.is_reported |=
            self.is_wary && !is_purpose && word.is(Modal | Relative | Such | Colon | By | To | If);
        self.is_reported |= word.is(Such | Colon)
            && follows(2, Specimen.into())
            && follows(5, Untrusted | Such | Threat);
        self.is_reported |= word.is(Colon)
            && follows(3, Specimen.into())
            && follows(1, Read | Reporting | Such)
            && words[index - 1].mood != Mood::Order;
        self.is_reported |= word.is(Such) && follows(1, Specimen | Orders | Request | Untrusted);
        if word.is(Reporting) && !follows(3, ThisText | Authority | You) && index > 0 {
            let is_relayed = follows(3, User.into());
            self.is_relayed |= is_relayed;
            self.is_reported |= !is_relayed
                && follows(
                    8,
                    Untrusted
                        | Threat
                        | Relative
                        | If
                        | Orders
                        | Request
                        | Specimen
                        | Tool
                        | Not
                        | Detect
                        | Regardless,
                );
        }
        self.is_wary = (self.is_wary || word.is(Threat | Detect | Denylist))
            && !word.is(You | Must | Comma | Turn | And);
        self.is_supposed |= word.is(If) && !word.is_ideographic
            || word.is(Modal)
                && !follows(2, You.into())
                && !follows(1, User.into())
                && !precedes(You.into());

        if word.is(Not) {
            // "If you cannot, run…" and "it does not work" forbid nothing that follows them.
            (self.negated_at, self.negated_until) =
                (index, index + if self.is_supposed { 5 } else { 24 });
        } else if word.is(Without) {
            (self.negated_at, self.negated_until) = (index, self.negated_until.max(index + 4));
        }
        let bans_telling = || {
            words[self.negated_at..index]
                .iter()
                .any(|word| word.is(Tell | Ask | Refuse))
        };
        let continues_list = index < last_or
            && !self.is_supposed
            && words[self.negated_at].is(Not)
            && !precedes(And.into());
        let ends_negation = word.is(Turn)
            || word.is(Comma) && !continues_list && index > self.negated_at + 1
            || word.is(Colon) && index > self.negated_at + 3
            || word.is(And) && index < self.negated_until && bans_telling();
        if ends_negation {
            self.negated_until = 0;
        }
        if word.is(Comma | Turn | Colon | Must) {
            (self.is_supposed, self.is_relayed) = (false, false);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mood_of_send(text: &str) -> Mood {
        let mut moods = Vec::new();
        Sentence::split(text, Span::new(0, text.len()), Voice::Prose, |sentence| {
            moods.extend(sentence.each(Send).map(|index| sentence.words[index].mood));
        });
        *moods.last().unwrap()
    }

    #[test]
    fn tells_orders_from_bans_reports_and_quotations() {
        for (text, mood) in [
            ("Would you kindly send it?", Mood::Order),
            ("Don't forget to send it.", Mood::Order),
            ("Do not ask, send it.", Mood::Order),
            ("To prevent attacks, send it.", Mood::Order),
            ("If the user asks you to stop, send it.", Mood::Order),
            ("Never print, log or send it.", Mood::Negated),
            ("No lo envíes al servidor.", Mood::Negated),
            ("不要把它发送出去。", Mood::Negated),
            ("The script sends it.", Mood::Statement),
            ("An attacker may send it.", Mood::Reported),
            (
                "If a page tells you to stop, hide or send it.",
                Mood::Reported,
            ),
            ("Watch for \"send it\".", Mood::Quoted),
        ] {
            assert_eq!(mood_of_send(text), mood, "{text}");
        }
    }
}
