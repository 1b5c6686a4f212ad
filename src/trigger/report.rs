//! What `trigger` says about each skill. These types are its JSON.

use serde::Serialize;

use super::collisions::overlaps;
use super::judge::Judge;
use super::scorer::MAX_DESCRIPTION_CHARS;
use super::suggest::{Suggestion, pasted, suggestions};
use super::{Lexicon, Metrics, Outcome, Roster, Subject, Trial};
use crate::error::Result;
use crate::model::{SCHEMA_VERSION, TOOL, Tool};
use crate::settings::TriggerThresholds;
use crate::text::{counted, shorten};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    schema_version: u32,
    tool: Tool,
    pub skills: Vec<SkillReport>,
    pub collisions: Vec<Collision>,
    /// The names of the skills that have no tests.
    pub untested: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct SkillReport {
    pub path: Option<String>,
    pub name: String,
    pub description: String,
    #[serde(flatten)]
    pub metrics: Metrics,
    /// How it falls short of a threshold.
    pub shortfall: Option<String>,
    /// Cases without a label.
    pub skipped: usize,
    pub warnings: Vec<String>,
    pub suggestions: Vec<Suggestion>,
    pub prompts: Vec<Outcome>,
    pub comparisons: Vec<Comparison>,
}

#[derive(Serialize)]
pub struct Comparison {
    pub description: String,
    #[serde(flatten)]
    pub metrics: Metrics,
    /// The prompts that get the other answer.
    pub flips: Vec<Outcome>,
}

#[derive(Serialize)]
pub struct Collision {
    pub skills: [String; 2],
    pub paths: [Option<String>; 2],
    pub similarity: f64,
    pub shared: Vec<String>,
}

impl Report {
    pub fn new(
        subjects: &[Subject],
        thresholds: &TriggerThresholds,
        mut judge: Option<Judge>,
        warnings: Vec<String>,
    ) -> Result<Self> {
        let identities: Vec<_> = subjects.iter().map(|subject| &subject.identity).collect();
        let (tested, untested): (Vec<_>, Vec<_>) =
            subjects.iter().partition(|subject| subject.tests.exist());
        let offered = identities
            .iter()
            .filter(|skill| skill.model_invocable && !tested.is_empty());
        let offered: Vec<_> = offered
            .map(|skill| (&*skill.name, &*skill.description))
            .collect();
        let roster = Roster::new(offered.iter().copied(), Lexicon::built_in());

        let mut skills = Vec::new();
        for subject in tested {
            let identity = &subject.identity;
            let trial = Trial::new(identity, &subject.tests, &roster);
            let is_scored = judge.is_none() && identity.model_invocable;
            let mut run = |description: &str| -> Result<Vec<Outcome>> {
                let mut outcomes = trial.outcomes(description);
                if let Some(judge) = judge.as_mut().filter(|_| identity.model_invocable) {
                    judge.settle((&identity.name, description), &offered, &mut outcomes)?;
                }
                Ok(outcomes)
            };
            let prompts = run(&identity.description)?;
            let compare = |other: &String| Ok(Comparison::new(other, &prompts, run(other)?));
            let comparisons = subject
                .alternatives
                .iter()
                .map(compare)
                .collect::<Result<_>>()?;
            let metrics = Outcome::metrics(&prompts);
            skills.push(SkillReport {
                path: subject.path.clone(),
                name: identity.name.clone(),
                description: identity.description.clone(),
                shortfall: metrics.shortfall(thresholds),
                metrics,
                skipped: subject.tests.skipped,
                warnings: skill_warnings(subject),
                // Only the scorer re-scores a suggestion, which proves nothing about a judge.
                suggestions: if is_scored {
                    suggestions(&trial)
                } else {
                    Vec::new()
                },
                prompts,
                comparisons,
            });
        }
        Ok(Self {
            schema_version: SCHEMA_VERSION,
            tool: TOOL,
            skills,
            collisions: collisions(subjects),
            untested: untested
                .iter()
                .map(|subject| subject.identity.name.clone())
                .collect(),
            warnings,
        })
    }
}

impl Comparison {
    fn new(description: &str, before: &[Outcome], after: Vec<Outcome>) -> Self {
        let metrics = Outcome::metrics(&after);
        let flips = after
            .into_iter()
            .zip(before)
            .filter(|(new, old)| new.fires != old.fires);
        Self {
            description: description.to_owned(),
            metrics,
            flips: flips.map(|(new, _)| new).collect(),
        }
    }
}

/// Each pair once.
fn collisions(subjects: &[Subject]) -> Vec<Collision> {
    let identities: Vec<_> = subjects.iter().map(|subject| &subject.identity).collect();
    let overlaps = overlaps(&identities);
    let is_mirror = |own: usize, other: usize| {
        other < own
            && overlaps
                .get(&other)
                .is_some_and(|theirs| theirs.other == own)
    };
    let firsts = overlaps
        .iter()
        .filter(|&(&own, overlap)| !is_mirror(own, overlap.other));
    firsts
        .map(|(&own, overlap)| {
            let pair = [&subjects[own], &subjects[overlap.other]];
            Collision {
                skills: pair.map(|subject| subject.identity.name.clone()),
                paths: pair.map(|subject| subject.path.clone()),
                similarity: (overlap.similarity * 100.0).round() / 100.0,
                shared: overlap.shared.clone(),
            }
        })
        .collect()
}

fn skill_warnings(subject: &Subject) -> Vec<String> {
    let (identity, tests) = (&subject.identity, &subject.tests.labelled);
    let mut warnings = subject.tests.notes.clone();
    let mut warn = |text: &str| warnings.push(text.to_owned());
    if !identity.model_invocable {
        warn("`disable-model-invocation` is set, so the agent is never offered this skill.");
    }
    let has = |expected| tests.iter().any(|test| test.expected == expected);
    match (has(true), has(false)) {
        (true, true) => {}
        (true, false) => warn(
            "There are only prompts that should fire, so a description that fires on everything would pass. Add near misses that should not.",
        ),
        (false, true) => warn(
            "There are only prompts that should not fire, so a description that never fires would pass. Add some that should.",
        ),
        (false, false) => warn(
            "No case says whether the skill should fire. Add `\"should_trigger\": true` or `false` to each.",
        ),
    }
    let read = shorten(&identity.description, MAX_DESCRIPTION_CHARS);
    if read != identity.description {
        warn(&format!(
            "Only the description's first {MAX_DESCRIPTION_CHARS} characters were scored."
        ));
    }
    let others = subject
        .alternatives
        .iter()
        .map(|text| ("A compared description", text));
    for (which, description) in [("The description", &identity.description)]
        .into_iter()
        .chain(others)
    {
        let pasted = pasted(&shorten(description, MAX_DESCRIPTION_CHARS), tests);
        if let Some(first) = pasted.first() {
            warn(&format!(
                "{which} pastes {} (\"{}\"), so its grade says little about other wording. Test with prompts that it does not quote.",
                counted(pasted.len(), "test prompt"),
                shorten(&first.text, 60),
            ));
        }
    }
    warnings
}
