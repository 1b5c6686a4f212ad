//! What the weights are applied to. The product and the fitting both take them from here.

use super::profile::{Profile, Prompt, Side, Term};

/// A description against a prompt.
pub const ALONE: [&str; 10] = [
    "bias",
    "overlap",
    "overlapTimesEmphasis",
    "sharedNames",
    "foreignNames",
    "sharedPairs",
    "phraseCovered",
    "exclusionCovered",
    "excludedPairs",
    "otherAction",
];

/// That result against the strongest sibling's.
pub const AMONG_SIBLINGS: [&str; 6] = ["bias", "own", "rival", "ownOnly", "rivalOnly", "siblings"];

/// The best of many siblings matches by chance, up to about this many.
const MAX_COUNTED_SIBLINGS: usize = 40;

pub type Alone = [f64; ALONE.len()];
pub type AmongSiblings = [f64; AMONG_SIBLINGS.len()];

pub struct Comparison {
    pub features: Alone,
    /// What each of the prompt's terms adds to the overlap.
    pub evidence: Vec<f64>,
}

impl Comparison {
    pub fn new(profile: &Profile, prompt: &Prompt) -> Self {
        let terms = &prompt.terms;
        let claims: Vec<f64> = terms.iter().map(|term| profile.claim(term)).collect();
        let claimed = || terms.iter().zip(claims.iter().copied());
        let evidence: Vec<f64> = claimed().map(|(term, claim)| term.weight * claim).collect();

        // A long prompt shares more words with anything.
        let scale = (1.0 + terms.iter().map(|term| term.weight).sum::<f64>()).sqrt();
        let overlap = evidence.iter().sum::<f64>() / scale;
        let names = || claimed().filter(|(term, _)| term.word.is_name);
        let shared_names: f64 = names().map(|(term, claim)| term.weight * claim).sum();
        let foreign_names = names().filter(|&(_, claim)| claim == 0.0);
        let foreign_names: f64 = foreign_names.map(|(term, _)| term.weight).sum();

        let (mut shared_pairs, mut excluded_pairs) = (0.0_f64, 0.0_f64);
        for (first, second) in prompt.pairs.iter().map(|&(a, b)| (&terms[a], &terms[b])) {
            let has = |side: &Side| side.has_pair(&first.word.stem, &second.word.stem);
            if has(&profile.claimed) {
                shared_pairs += first.rarity + second.rarity;
            } else if has(&profile.excluded) {
                excluded_pairs += first.rarity + second.rarity;
            }
        }
        let is_action = |term: &Term| term.group.is_some_and(|group| group.is_action);
        let other_action = claimed()
            .take(2)
            .any(|(term, claim)| is_action(term) && claim == 0.0);
        let features = [
            1.0,
            overlap,
            overlap * profile.emphasis,
            shared_names / scale,
            foreign_names.ln_1p(),
            shared_pairs.ln_1p(),
            best_covered(&profile.claimed, prompt, |_| true),
            best_covered(&profile.excluded, prompt, |stem| profile.excludes(stem)),
            excluded_pairs.ln_1p(),
            f64::from(other_action),
        ];
        Self { features, evidence }
    }

    pub fn shares_nothing(&self) -> bool {
        self.evidence.iter().all(|&evidence| evidence == 0.0)
    }

    /// `weights` are those of `ALONE`.
    pub fn among_siblings(&self, rival: &Self, siblings: usize, weights: &Alone) -> AmongSiblings {
        [
            1.0,
            dot(&self.features, weights),
            dot(&rival.features, weights),
            self.beyond(rival),
            rival.beyond(self),
            (siblings.min(MAX_COUNTED_SIBLINGS) as f64).ln_1p(),
        ]
    }

    /// The evidence from terms that `other` lacks.
    fn beyond(&self, other: &Self) -> f64 {
        let both = self.evidence.iter().zip(&other.evidence);
        both.filter(|&(_, &theirs)| theirs == 0.0)
            .map(|(ours, _)| ours)
            .sum::<f64>()
            .ln_1p()
    }
}

/// The largest share of one phrase that the prompt has, among phrases where it has a telling stem.
fn best_covered(side: &Side, prompt: &Prompt, is_telling: impl Fn(&str) -> bool) -> f64 {
    let covered = |phrase: &Vec<(String, f64)>| {
        let shared = || {
            phrase
                .iter()
                .filter(|(stem, _)| prompt.term(stem).is_some())
        };
        shared().any(|(stem, _)| is_telling(stem)).then(|| {
            let whole: f64 = phrase.iter().map(|(_, rarity)| rarity).sum();
            shared().map(|(_, rarity)| rarity).sum::<f64>() / (whole + 0.5)
        })
    };
    side.phrases.iter().filter_map(covered).fold(0.0, f64::max)
}

pub fn dot(features: &[f64], weights: &[f64]) -> f64 {
    features
        .iter()
        .zip(weights)
        .map(|(feature, weight)| feature * weight)
        .sum()
}

pub fn probability(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}
