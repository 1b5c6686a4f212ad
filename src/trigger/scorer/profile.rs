//! A description and a prompt, each prepared once for many comparisons.

use std::collections::{HashMap, HashSet};

use super::clauses::Clauses;
use super::lexicon::{Group, Lexicon, group};
use super::words::{Word, is_filler, tokens, words};

/// Stands for the name of a description that has no skill. It is not scored.
pub const UNNAMED: &str = "unnamed";
/// A request is stated early; what follows this much text is pasted material.
const MAX_PROMPT_BYTES: usize = 4_000;
/// Stems that start with this many of the same letters are forms of one word.
const ROOT_BYTES: usize = 5;
/// BM25's usual constants, and the length of a typical description in words.
const K1: f64 = 1.2;
const B: f64 = 0.75;
const TYPICAL_LENGTH: f64 = 40.0;
const SAME_ROOT: f64 = 0.7;
const SAME_GROUP: f64 = 0.5;

/// What a description claims, or what it rules out.
#[derive(Default)]
pub struct Side {
    /// How often each stem occurs.
    pub counts: HashMap<String, u32>,
    /// The stems between two punctuation marks, each with its rarity.
    pub phrases: Vec<Vec<(String, f64)>>,
    /// Each stem with those that directly follow it.
    followers: HashMap<String, HashSet<String>>,
}

impl Side {
    fn new(clauses: &[String], lexicon: Lexicon) -> Self {
        let mut side = Self::default();
        for words in clauses.iter().map(|clause| words(clause)) {
            for run in words.chunk_by(|_, next| !next.starts_phrase) {
                let mut phrase: Vec<(String, f64)> = Vec::new();
                for Word { stem, .. } in run {
                    *side.counts.entry(stem.clone()).or_default() += 1;
                    if !phrase.iter().any(|(seen, _)| seen == stem) {
                        phrase.push((stem.clone(), lexicon.rarity(stem)));
                    }
                }
                for [first, second] in run.array_windows() {
                    let followers = side.followers.entry(first.stem.clone()).or_default();
                    followers.insert(second.stem.clone());
                }
                side.phrases.push(phrase);
            }
        }
        side
    }

    pub fn has_pair(&self, first: &str, second: &str) -> bool {
        self.followers
            .get(first)
            .is_some_and(|followers| followers.contains(second))
    }
}

pub struct Profile {
    pub name: String,
    /// The name's words count among these.
    pub claimed: Side,
    pub excluded: Side,
    /// How hard the description leans on one rare word, such as a product's name.
    pub emphasis: f64,
    roots: HashSet<String>,
    groups: HashSet<Group>,
    length: f64,
}

impl Profile {
    pub fn new(name: &str, description: &str, lexicon: Lexicon) -> Self {
        let clauses = Clauses::of(description);
        let mut claimed = Side::new(&clauses.claims, lexicon);
        for word in words(if name == UNNAMED { "" } else { name }) {
            *claimed.counts.entry(word.stem).or_default() += 1;
        }
        let stems = || claimed.counts.keys();
        let weight = |(stem, &count): (&String, &u32)| lexicon.rarity(stem) * f64::from(count);
        Self {
            name: name.to_owned(),
            excluded: Side::new(&clauses.exclusions, lexicon),
            emphasis: claimed
                .counts
                .iter()
                .map(weight)
                .fold(0.0, f64::max)
                .min(12.0)
                .ln_1p(),
            roots: stems()
                .filter_map(|stem| root(stem))
                .map(str::to_owned)
                .collect(),
            groups: stems().filter_map(|stem| group(stem)).collect(),
            length: f64::from(claimed.counts.values().sum::<u32>()),
            claimed,
        }
    }

    /// How strongly the description claims a term: about 1 for one mention, 0 for none.
    pub fn claim(&self, term: &Term) -> f64 {
        let stem = term.word.stem.as_str();
        if let Some(&count) = self.claimed.counts.get(stem) {
            let count = f64::from(count);
            count * (K1 + 1.0) / (count + K1 * (1.0 - B + B * self.length / TYPICAL_LENGTH))
        } else if self.excludes(stem) {
            0.0
        } else if root(stem).is_some_and(|root| self.roots.contains(root)) {
            SAME_ROOT
        } else if term.group.is_some_and(|group| self.groups.contains(&group)) {
            SAME_GROUP
        } else {
            0.0
        }
    }

    /// Whether only an exclusion has the stem.
    pub fn excludes(&self, stem: &str) -> bool {
        self.excluded.counts.contains_key(stem) && !self.claimed.counts.contains_key(stem)
    }
}

fn root(stem: &str) -> Option<&str> {
    stem.get(..ROOT_BYTES).filter(|root| root.is_ascii())
}

/// One of a prompt's distinct words.
pub struct Term {
    pub word: Word,
    pub rarity: f64,
    /// Its rarity, less if it comes late or is denied.
    pub weight: f64,
    pub group: Option<Group>,
}

pub struct Prompt {
    pub terms: Vec<Term>,
    /// The distinct pairs of terms that follow each other.
    pub pairs: Vec<(usize, usize)>,
    /// The weights were fitted on English, and say less about anything else.
    pub is_english: bool,
    index: HashMap<String, usize>,
}

impl Prompt {
    pub fn new(text: &str, lexicon: Lexicon) -> Self {
        let text = &text[..text.floor_char_boundary(MAX_PROMPT_BYTES)];
        let (mut terms, mut index) = (Vec::<Term>::new(), HashMap::new());
        let mut order = Vec::new();
        for word in words(text) {
            let at = *index.entry(word.stem.clone()).or_insert(terms.len());
            order.push(at);
            match terms.get_mut(at) {
                Some(term) => term.word.is_denied &= word.is_denied,
                None => terms.push(Term {
                    rarity: lexicon.rarity(&word.stem),
                    weight: 0.0,
                    group: group(&word.stem),
                    word,
                }),
            }
        }
        for (at, term) in terms.iter_mut().enumerate() {
            let meant = if term.word.is_denied { 0.5 } else { 1.0 };
            term.weight = term.rarity * meant / (1.0 + at as f64 / 12.0);
        }
        let mut pairs: Vec<_> = order.array_windows().map(|&[a, b]| (a, b)).collect();
        pairs.sort_unstable();
        pairs.dedup();
        Self {
            is_english: is_english(text, &terms),
            terms,
            pairs,
            index,
        }
    }

    pub fn term(&self, stem: &str) -> Option<&Term> {
        self.index.get(stem).map(|&at| &self.terms[at])
    }
}

fn is_english(text: &str, terms: &[Term]) -> bool {
    let foreign = terms
        .iter()
        .filter(|term| !term.word.stem.is_ascii())
        .count();
    let unknown = terms.iter().filter(|term| term.rarity >= 1.0).count();
    // Other languages share the shortest English function words.
    let has_grammar = || {
        tokens(text)
            .iter()
            .any(|token| token.len() > 2 && is_filler(token))
    };
    foreign * 4 <= terms.len() && (unknown < 4 || unknown * 3 < terms.len() * 2 || has_grammar())
}
