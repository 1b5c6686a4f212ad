//! One skill's tests, scored against any description.

use serde::Serialize;

use super::Metrics;
use super::scorer::{Lexicon, Profile, Prompt, Rivals, Roster, Term, predict};
use super::suite::{Test, Tests};
use crate::host::skill::Identity;

const MAX_LISTED_WORDS: usize = 8;

/// A skill, or a description that is meant for one, with its tests.
pub struct Subject {
    pub path: Option<String>,
    pub folder_name: String,
    pub identity: Identity,
    pub tests: Tests,
    /// Other descriptions to show beside its own.
    pub alternatives: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Outcome {
    #[serde(flatten)]
    pub test: Test,
    pub fires: bool,
    pub uncertain: bool,
    pub score: f64,
    /// The prompt's words that the name or description has, the weightiest first.
    pub matched: Vec<String>,
    /// Those that only an exclusion has.
    pub excluded: Vec<String>,
    /// The rest.
    pub unmatched: Vec<String>,
    pub taken_by: Option<String>,
    /// The share of a judge's runs that chose the skill.
    pub trigger_rate: Option<f64>,
}

impl Outcome {
    pub fn is_right(&self) -> bool {
        self.fires == self.test.expected
    }

    pub fn metrics(outcomes: &[Self]) -> Metrics {
        Metrics::of(
            outcomes
                .iter()
                .map(|outcome| (outcome.test.expected, outcome.fires)),
        )
    }
}

pub struct Trial<'a> {
    pub(super) identity: &'a Identity,
    pub(super) prompts: Vec<(&'a Test, Prompt, Rivals<'a>)>,
}

impl<'a> Trial<'a> {
    pub fn new(identity: &'a Identity, tests: &'a Tests, roster: &'a Roster) -> Self {
        let lexicon = Lexicon::built_in();
        let prepare = |test: &'a Test| {
            let prompt = Prompt::new(&test.text, lexicon);
            let rivals = roster.rivals(&identity.name, &prompt);
            (test, prompt, rivals)
        };
        Self {
            identity,
            prompts: tests.labelled.iter().map(prepare).collect(),
        }
    }

    pub(super) fn profile(&self, description: &str) -> Profile {
        Profile::new(&self.identity.name, description, Lexicon::built_in())
    }

    /// Whether each prompt fires, without the reasons.
    pub(super) fn answers(&self, description: &str) -> Vec<bool> {
        let profile = self.profile(description);
        let prompts = self.prompts.iter();
        prompts
            .map(|(_, prompt, rivals)| predict(&profile, prompt, rivals).fires)
            .collect()
    }

    pub fn outcomes(&self, description: &str) -> Vec<Outcome> {
        let profile = self.profile(description);
        let is_offered = self.identity.model_invocable;
        let outcome = |(test, prompt, rivals): &(&Test, Prompt, Rivals)| {
            let prediction = predict(&profile, prompt, rivals);
            let (mut matched, mut excluded, mut unmatched) = (Vec::new(), Vec::new(), Vec::new());
            for (term, &evidence) in prompt.terms.iter().zip(&prediction.evidence) {
                if evidence > 0.0 {
                    matched.push((term, evidence));
                } else if profile.excludes(&term.word.stem) {
                    excluded.push((term, term.weight));
                } else {
                    unmatched.push((term, term.weight));
                }
            }
            Outcome {
                test: (*test).clone(),
                fires: is_offered && prediction.fires,
                uncertain: is_offered && prediction.uncertain,
                score: if is_offered {
                    (prediction.score * 1e4).round() / 1e4
                } else {
                    0.0
                },
                matched: weightiest(matched),
                excluded: weightiest(excluded),
                unmatched: weightiest(unmatched),
                taken_by: prediction.taken_by.map(str::to_owned),
                trigger_rate: None,
            }
        };
        self.prompts.iter().map(outcome).collect()
    }
}

fn weightiest(mut terms: Vec<(&Term, f64)>) -> Vec<String> {
    terms.sort_by(|a, b| b.1.total_cmp(&a.1));
    let listed = terms.iter().take(MAX_LISTED_WORDS);
    listed
        .map(|(term, _)| term.word.text.to_lowercase())
        .collect()
}
