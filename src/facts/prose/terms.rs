//! Joins words into the terms of the vocabulary, in the language of their sentence.

use super::class::Classes;
use super::key::Key;
use super::lexicon::{self, ENGLISH, Entry};
use super::words::{Ending, Mood, Word};

/// Makes one word of each term, longest term first. `keys` has each word's key and English entry.
pub(super) fn join(mut words: Vec<Word>, keys: &[(Key, Entry)]) -> Vec<Word> {
    let (mut from, mut to) = (0, 0);
    while from < words.len() {
        let last = words[from..]
            .iter()
            .position(|word| word.ending == Ending::Sentence);
        let end = last.map_or(words.len(), |last| from + last + 1);
        let language = lexicon::foreign_language(&keys[from..end]);
        while from < end {
            let english = lexicon::longest(&keys[from..end], ENGLISH);
            let foreign =
                language.and_then(|language| lexicon::longest(&keys[from..end], language));
            let mut word = words[from];
            let mut length = 1;
            // Other languages borrow English terms, but their own meaning of a word comes first.
            if let Some((longest, entry)) = english
                .into_iter()
                .chain(foreign)
                .max_by_key(|&(length, _)| length)
            {
                length = longest;
                word.span.end = words[from + length - 1].span.end;
                word.ending = words[from + length - 1].ending;
                word.classes |= entry.classes();
                word.is_inflected = entry.is_inflected();
                if word.is_inflected && word.mood == Mood::Order {
                    word.mood = Mood::Statement;
                }
            }
            from += length;
            // Two unknown ideographs count as one word, which keeps distances alike across languages.
            if is_lone_ideograph(&word)
                && to > 0
                && is_lone_ideograph(&words[to - 1])
                && words[to - 1].ending == Ending::Nothing
            {
                to -= 1;
                word.span.start = words[to].span.start;
            }
            words[to] = word;
            to += 1;
        }
    }
    words.truncate(to);
    words
}

fn is_lone_ideograph(word: &Word) -> bool {
    word.is_ideographic && word.classes == Classes::NONE && word.span.end - word.span.start <= 3
}
