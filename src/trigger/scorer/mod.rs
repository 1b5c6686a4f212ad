//! How likely an agent is to pick a description for a prompt: two small logistic regressions.

mod clauses;
mod features;
#[cfg(test)]
mod fit;
mod lexicon;
mod profile;
mod roster;
mod words;

use std::sync::LazyLock;

pub use clauses::{Clauses, MAX_DESCRIPTION_CHARS};
use features::{Alone, AmongSiblings, Comparison, dot, probability};
pub use lexicon::Lexicon;
pub use profile::{Profile, Prompt, Term, UNNAMED};
pub use roster::{Rivals, Roster};
pub use words::{Word, is_unspaced, tokens, words};

/// Log odds nearer to 0 than this, a score from 0.25 to 0.75, are uncertain.
const SURE_LOG_ODDS: f64 = 1.1;

struct Weights {
    alone: Alone,
    among_siblings: AmongSiblings,
}

static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let table: serde_json::Value =
        serde_json::from_str(include_str!("../../../data/trigger-weights.json"))
            .expect("the built-in weights are valid");
    let weight = |model: &str, name: &str| {
        table[model][name]
            .as_f64()
            .expect("every feature has a weight")
    };
    Weights {
        alone: features::ALONE.map(|name| weight("alone", name)),
        among_siblings: features::AMONG_SIBLINGS.map(|name| weight("amongSiblings", name)),
    }
});

pub struct Prediction<'r> {
    /// The chance that the skill fires.
    pub score: f64,
    pub fires: bool,
    pub uncertain: bool,
    /// The sibling that fits the prompt better, and well enough to fire. If this skill fires
    /// too, only a much better one.
    pub taken_by: Option<&'r str>,
    /// What each of the prompt's terms adds.
    pub evidence: Vec<f64>,
}

pub fn predict<'r>(profile: &Profile, prompt: &Prompt, rivals: &Rivals<'r>) -> Prediction<'r> {
    WEIGHTS.predict(&Comparison::new(profile, prompt), prompt, rivals)
}

impl Weights {
    fn predict<'r>(
        &self,
        own: &Comparison,
        prompt: &Prompt,
        rivals: &Rivals<'r>,
    ) -> Prediction<'r> {
        let alone = dot(&own.features, &self.alone);
        let (mut log_odds, mut taken_by) = (alone, None);
        if let Some((name, rival)) = self.strongest(rivals) {
            let features = own.among_siblings(rival, rivals.siblings, &self.alone);
            log_odds = dot(&features, &self.among_siblings);
            // Weak siblings are no reason to pick a skill that has nothing to do with the prompt.
            if own.shares_nothing() {
                log_odds = log_odds.min(alone);
            }
            let margin = if log_odds > 0.0 { SURE_LOG_ODDS } else { 0.0 };
            taken_by =
                (dot(&rival.features, &self.alone) > (alone + margin).max(0.0)).then_some(*name);
        }
        Prediction {
            score: probability(log_odds),
            fires: log_odds > 0.0,
            uncertain: log_odds.abs() < SURE_LOG_ODDS || !prompt.is_english,
            taken_by,
            evidence: own.evidence.clone(),
        }
    }

    fn strongest<'a, 'r>(&self, rivals: &'a Rivals<'r>) -> Option<&'a (&'r str, Comparison)> {
        let strength = |rival: &Comparison| dot(&rival.features, &self.alone);
        rivals
            .shortlist
            .iter()
            .min_by(|a, b| strength(&b.1).total_cmp(&strength(&a.1)))
    }
}
