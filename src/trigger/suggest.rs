//! Sentences to add to a description, each re-scored to confirm that it helps.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use super::scorer::{Term, Word, is_unspaced, tokens, words};
use super::suite::Test;
use super::{Metrics, Trial};
use crate::text::counted;

/// Bounds the prompts scored in search of one suggestion.
const SCORING_BUDGET: usize = 20_000;
const MAX_CANDIDATES: usize = 40;
const MAX_PHRASES: usize = 3;
/// Commoner words would fix a test and teach an agent nothing.
const MIN_RARITY: f64 = 0.4;
/// In a prompt this short, every word is the point.
const BRIEF_PROMPT_WORDS: usize = 4;
/// Two words name a topic better than one.
const PAIR_PREFERENCE: f64 = 2.0;
/// Words of requests that name no topic, though descriptions seldom have them.
#[rustfmt::skip]
const SMALL_TALK: &[&str] = &[
    "again", "ago", "back", "bad", "best", "better", "big", "bit", "bunch", "came", "come", "comes",
    "couple", "day", "days", "done", "down", "feel", "feels", "few", "figure", "first", "five",
    "four", "gave", "get", "gets", "getting", "give", "goes", "gonna", "good", "keep", "keeps",
    "kind", "kinda", "know", "last", "lets", "like", "little", "long", "look", "looking", "looks",
    "lot", "made", "make", "new", "next", "now", "off", "old", "one", "per", "put", "quick",
    "right", "see", "seems", "sent", "show", "stuff", "sure", "take", "tell", "think", "three",
    "today", "told", "tomorrow", "took", "try", "trying", "two", "way", "week", "well", "went",
    "whole", "wrote", "yesterday",
];
/// Fewer words are a fair trigger phrase, even when a test is just that phrase.
const PASTED_WHOLE_WORDS: usize = 4;
const PASTED_RUN_WORDS: usize = 8;

#[derive(Debug, Serialize)]
pub struct Suggestion {
    pub message: String,
    /// The whole description with the change made.
    pub description: String,
    /// The prompts that it sets right. It sets none wrong.
    pub fixes: Vec<String>,
    #[serde(flatten)]
    pub metrics: Metrics,
}

/// At most one against misses and one against false fires.
pub fn suggestions(trial: &Trial) -> Vec<Suggestion> {
    let before = trial.answers(&trial.identity.description);
    [true, false]
        .into_iter()
        .filter_map(|expected| suggest(trial, &before, expected))
        .collect()
}

fn suggest(trial: &Trial, before: &[bool], expected: bool) -> Option<Suggestion> {
    let tests = || trial.prompts.iter().map(|(test, ..)| *test);
    let amended = |phrases: &[&str]| {
        let opener = if expected { "Also use for" } else { "Not for" };
        let sentence = format!("{opener} {}.", phrases.join(", "));
        let old = trial.identity.description.trim_end();
        let stop = if old.ends_with(['.', '!', '?', '。']) {
            ""
        } else {
            "."
        };
        (format!("{old}{stop} {sentence}"), sentence)
    };
    // The prompts that the phrases fix; none if they break any.
    let fixed_by = |phrases: &[&str]| -> Vec<&Test> {
        let after = trial.answers(&amended(phrases).0);
        let flipped = tests()
            .zip(before.iter().zip(after))
            .filter(|(_, (old, new))| *old != new);
        let fixes = flipped.map(|(test, (_, fires))| (fires == test.expected).then_some(test));
        fixes.collect::<Option<_>>().unwrap_or_default()
    };

    let candidates = candidates(trial, before, expected);
    let mut ranked: Vec<&str> = candidates.iter().map(String::as_str).collect();
    ranked.sort_by_cached_key(|phrase| Reverse(fixed_by(&[phrase]).len()));
    let (mut phrases, mut fixes) = (Vec::new(), Vec::new());
    for phrase in ranked {
        let longer = [&phrases[..], &[phrase]].concat();
        let more = fixed_by(&longer);
        if more.len() > fixes.len() {
            (phrases, fixes) = (longer, more);
        }
        if phrases.len() == MAX_PHRASES {
            break;
        }
    }
    (!fixes.is_empty()).then(|| {
        let (description, sentence) = amended(&phrases);
        let fixed = counted(fixes.len(), "prompt");
        Suggestion {
            message: format!("Add \"{sentence}\" or a sentence with those words. That sets {fixed} right and none wrong."),
            fixes: fixes.iter().map(|test| test.text.clone()).collect(),
            metrics: Metrics::of(
                tests()
                    .map(|test| test.expected)
                    .zip(trial.answers(&description)),
            ),
            description,
        }
    })
}

/// Words and two-word phrases of the wrongly answered prompts that the description lacks.
fn candidates(trial: &Trial, answers: &[bool], expected: bool) -> Vec<String> {
    let profile = trial.profile(&trial.identity.description);
    let mut weights: BTreeMap<String, f64> = BTreeMap::new();
    let mut uses: HashMap<&str, usize> = HashMap::new();
    for (test, prompt, _) in &trial.prompts {
        for term in &prompt.terms {
            *uses.entry(&term.word.stem).or_default() += usize::from(test.expected == expected);
        }
    }
    let answered = trial.prompts.iter().zip(answers);
    for ((test, prompt, _), _) in
        answered.filter(|&((test, ..), &fires)| test.expected == expected && fires != expected)
    {
        let is_brief = prompt.terms.len() <= BRIEF_PROMPT_WORDS;
        let new_term = |word: &Word| {
            let stem = &word.stem;
            let is_new = !profile.claimed.counts.contains_key(stem) && !profile.excludes(stem);
            // A word that no other description and no other prompt has is this example's detail.
            let is_general = |term: &Term| term.rarity < 1.0 || is_brief || uses[&**stem] > 1;
            prompt
                .term(stem)
                .filter(|term| is_new && term.rarity >= MIN_RARITY && is_general(term))
        };
        let words = words(&test.text);
        for word in words.iter().filter(|word| names_a_topic(word)) {
            // Alone, a short word is more often small talk than a topic.
            if let Some(term) = new_term(word).filter(|_| word.text.len() > 3) {
                // A name is more often the example than the point.
                let weight = if word.is_name {
                    term.weight / 2.0
                } else {
                    term.weight
                };
                *weights.entry(word.text.to_lowercase()).or_default() += weight;
            }
        }
        for pair @ [first, second] in words.array_windows() {
            let is_phrase = second.is_adjacent
                && !second.stem.starts_with(is_unspaced)
                && pair.iter().all(|word| names_a_topic(word) && !word.is_name);
            if let Some(term) = new_term(first)
                .or_else(|| new_term(second))
                .filter(|_| is_phrase)
            {
                let phrase = format!("{} {}", first.text, second.text).to_lowercase();
                *weights.entry(phrase).or_default() += term.weight * PAIR_PREFERENCE;
            }
        }
    }
    let mut ranked: Vec<_> = weights.into_iter().collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let affordable = (SCORING_BUDGET / answers.len().max(1)).min(MAX_CANDIDATES);
    ranked
        .into_iter()
        .take(affordable)
        .map(|(phrase, _)| phrase)
        .collect()
}

/// Not a number, an adverb, a past tense or small talk.
fn names_a_topic(word: &Word) -> bool {
    let text = &word.text;
    let is_inflected =
        text.len() > word.stem.len() && (text.ends_with("ed") || text.ends_with("ly"));
    let is_word = text.len() > 2 && text.chars().all(char::is_alphabetic);
    is_word && !is_inflected && !word.is_denied && !SMALL_TALK.contains(&&*text.to_lowercase())
}

/// The tests that the description quotes, whose passing says nothing about other wording.
pub fn pasted<'t>(description: &str, tests: &'t [Test]) -> Vec<&'t Test> {
    let spaced = |tokens: &[String]| format!(" {} ", tokens.join(" "));
    let description = spaced(&tokens(description));
    let is_pasted = |test: &&Test| {
        let tokens = tokens(&test.text);
        let per_word = if test.text.contains(is_unspaced) {
            2
        } else {
            1
        };
        let run = tokens.len().min(PASTED_RUN_WORDS * per_word);
        run >= PASTED_WHOLE_WORDS * per_word
            && tokens
                .windows(run)
                .any(|window| description.contains(&spaced(window)))
    };
    tests.iter().filter(is_pasted).collect()
}
