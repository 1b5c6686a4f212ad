//! Rebuilds the word counts and weights under `data/`, and cross-validates by repository.
//! `scripts/fit-trigger` runs it. It is test code so that it shares the scorer but does not ship.

mod regression;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

use regression::{Sample, auc, fit};
use serde::Deserialize;
use serde_json::json;

use super::features::{ALONE, AMONG_SIBLINGS, Comparison, dot, probability};
use super::{Lexicon, Profile, Prompt, Rivals, Roster, SURE_LOG_ODDS, UNNAMED, Weights, words};
use crate::host::skill::identity;
use crate::package::{Discovery, discover};
use crate::source::Target;

/// A repository with more prompts than this counts for less than its size.
const FULL_WEIGHT_PROMPTS: f64 = 150.0;
/// Whom a skill is scored against. The second model is fitted on all but the first.
const SETTINGS: [&str; 4] = [
    "Alone",
    "Among its repository's skills",
    "Among its repository's tested skills",
    "Among the skills of all repositories",
];

#[derive(Deserialize)]
struct Skill {
    repo: String,
    name: String,
    description: String,
    #[serde(default)]
    should_fire: Vec<String>,
    #[serde(default)]
    should_not_fire: Vec<String>,
}

struct Row<'r> {
    repo: &'r str,
    skill: usize,
    label: bool,
    weight: f64,
    prompt: Prompt,
    own: Comparison,
    nameless: Comparison,
    /// The bias and the score of the baseline.
    bm25: [f64; 2],
    rivals: [Rivals<'r>; SETTINGS.len()],
}

struct Outcome {
    skill: usize,
    label: bool,
    score: f64,
    uncertain: bool,
}

fn read(path: &Path) -> Vec<Skill> {
    let text = fs::read_to_string(path).unwrap_or_else(|cause| panic!("{path:?}: {cause}"));
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The empty stem is in every text, so that its count is the total.
fn stems(name: &str, description: &str) -> BTreeSet<String> {
    let stems = words(&format!("{name}. {description}"))
        .into_iter()
        .map(|word| word.stem);
    let plain = stems.filter(|stem| stem.is_ascii());
    plain.chain([String::new()]).collect()
}

/// How many of a registry's descriptions have each stem. Without one, the shipped counts stay.
fn registry_counts(registry: Option<PathBuf>, shipped: &str) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    if let Some(registry) = registry {
        let roots = discover(&Target::local(&registry).unwrap(), &Discovery::default()).unwrap();
        let skills = roots.iter().filter_map(identity);
        let distinct: BTreeMap<_, _> = skills
            .map(|skill| (skill.description, skill.name))
            .collect();
        for stem in distinct
            .iter()
            .flat_map(|(description, name)| stems(name, description))
        {
            *counts.entry(stem).or_default() += 1;
        }
    } else {
        for line in shipped.lines() {
            let fields: Vec<_> = line.split('\t').collect();
            counts.insert(fields[0].to_owned(), fields[1].parse().unwrap());
        }
    }
    counts.retain(|_, count| *count > 1);
    counts
}

/// A stem seen in one place only is left out: it is that author's word, not the language's.
fn table<'v>(
    registry: &'v BTreeMap<String, usize>,
    vocabularies: impl Iterator<Item = &'v BTreeSet<String>>,
) -> String {
    let mut rows: BTreeMap<_, _> = registry
        .iter()
        .map(|(stem, &count)| (stem, (count, 0)))
        .collect();
    for stem in vocabularies.flatten() {
        rows.entry(stem).or_default().1 += 1;
    }
    rows.retain(|_, (descriptions, repos)| *descriptions + *repos > 1);
    let lines = rows
        .iter()
        .map(|(stem, (a, b))| format!("{stem}\t{a}\t{b}\n"));
    lines.collect::<Vec<_>>().concat()
}

fn roster<'s>(skills: impl Iterator<Item = &'s Skill>, lexicon: Lexicon) -> Roster {
    Roster::new(
        skills.map(|skill| (&*skill.name, &*skill.description)),
        lexicon,
    )
}

fn bm25(profile: &Profile, prompt: &Prompt) -> f64 {
    let terms = prompt.terms.iter();
    let shared = terms.filter(|term| profile.claimed.counts.contains_key(&term.word.stem));
    shared.map(|term| term.rarity * profile.claim(term)).sum()
}

fn sample<const N: usize>(row: &Row, features: [f64; N]) -> Sample<N> {
    Sample {
        features,
        label: row.label,
        weight: row.weight,
    }
}

fn train<'a>(rows: impl Iterator<Item = &'a Row<'a>> + Clone) -> Weights {
    let samples: Vec<_> = rows
        .clone()
        .map(|row| sample(row, row.own.features))
        .collect();
    let mut weights = Weights {
        alone: fit(&samples),
        among_siblings: Default::default(),
    };
    let mut samples = Vec::new();
    for row in rows {
        for rivals in &row.rivals {
            samples.extend(weights.strongest(rivals).map(|(_, rival)| {
                sample(
                    row,
                    row.own
                        .among_siblings(rival, rivals.siblings, &weights.alone),
                )
            }));
        }
    }
    weights.among_siblings = fit(&samples);
    weights
}

fn print_line(title: &str, outcomes: &[Outcome]) {
    let share = |part: usize, whole: usize| part as f64 / whole as f64;
    let count = |test: &dyn Fn(&Outcome) -> bool| outcomes.iter().filter(|o| test(o)).count();
    let is_right = |o: &Outcome| (o.score > 0.5) == o.label;
    let area = |outcomes: &[Outcome]| auc(outcomes.iter().map(|o| (o.score, o.label)));
    let by_skill: Vec<_> = outcomes
        .chunk_by(|a, b| a.skill == b.skill)
        .map(area)
        .collect();
    let (hits, sure) = (count(&|o| o.label && is_right(o)), count(&|o| !o.uncertain));
    println!(
        "| {title} | {:.3} | {:.3} | {:.3} | {:.3} | {:.1}% | {:.1}% |",
        share(count(&is_right), outcomes.len()),
        share(2 * hits, 2 * hits + count(&|o| !is_right(o))),
        area(outcomes),
        by_skill.iter().sum::<f64>() / by_skill.len() as f64,
        100.0 * share(sure, outcomes.len()),
        100.0 * share(count(&|o| !o.uncertain && is_right(o)), sure),
    );
}

fn cross_validate(rows: &[Row]) {
    let repos: BTreeSet<_> = rows.iter().map(|row| row.repo).collect();
    let held_out = |repo| (repo, train(rows.iter().filter(move |row| row.repo != repo)));
    let folds: BTreeMap<_, _> = repos.iter().copied().map(held_out).collect();
    let baseline = |repo| {
        let others = rows.iter().filter(|row| row.repo != repo);
        let samples: Vec<_> = others.map(|row| sample(row, row.bm25)).collect();
        (repo, fit(&samples))
    };
    let baselines: BTreeMap<_, _> = repos.into_iter().map(baseline).collect();
    let outcome = |row: &Row, own: &Comparison, setting: usize| {
        let prediction = folds[row.repo].predict(own, &row.prompt, &row.rivals[setting]);
        let (score, uncertain) = (prediction.score, prediction.uncertain);
        Outcome {
            skill: row.skill,
            label: row.label,
            score,
            uncertain,
        }
    };
    let line = |title: &str, each: &dyn Fn(&Row) -> Outcome| {
        print_line(title, &rows.iter().map(each).collect::<Vec<_>>());
    };
    println!(
        "\n{} prompts, {} repositories, each held out in turn\n",
        rows.len(),
        folds.len()
    );
    println!(
        "| A skill is scored | Accuracy | F1 | AUC | AUC within a skill | Sure | Right when sure |"
    );
    println!("|---|---|---|---|---|---|---|");
    for (setting, title) in SETTINGS.iter().enumerate() {
        line(title, &|row| outcome(row, &row.own, setting));
    }
    line("Alone, without its name", &|row| {
        outcome(row, &row.nameless, 0)
    });
    line("Baseline: BM25, alone", &|row| {
        let log_odds = dot(&row.bm25, &baselines[row.repo]);
        Outcome {
            skill: row.skill,
            label: row.label,
            score: probability(log_odds),
            uncertain: log_odds.abs() < SURE_LOG_ODDS,
        }
    });
    line("Baseline: always yes", &|row| Outcome {
        skill: row.skill,
        label: row.label,
        score: 1.0,
        uncertain: false,
    });
}

#[test]
#[ignore = "needs the data and rewrites data/trigger-*: run scripts/fit-trigger"]
fn refit() {
    let folder = PathBuf::from(env::var_os("TRIGGER_DATA").expect("TRIGGER_DATA names the data"));
    let tested = read(&folder.join("dev.jsonl"));
    let catalog = read(&folder.join("dev_catalog.jsonl"));
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("data");
    let registry = registry_counts(
        env::var_os("TRIGGER_REGISTRY").map(PathBuf::from),
        &fs::read_to_string(data.join("trigger-words.tsv")).unwrap(),
    );
    let mut vocabularies: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    for skill in &catalog {
        vocabularies
            .entry(&skill.repo)
            .or_default()
            .extend(stems(&skill.name, &skill.description));
    }

    // Each repository is read with counts that leave it out, as a user's repository will be.
    let prepare = |&repo: &&str| {
        let others = vocabularies.iter().filter(|(other, _)| **other != repo);
        let table = table(&registry, others.map(|(_, stems)| stems));
        let lexicon = Lexicon::new(&table);
        let is_own = |skill: &&Skill| skill.repo == repo;
        let rosters = [
            Roster::default(),
            roster(catalog.iter().filter(is_own), lexicon),
            roster(tested.iter().filter(is_own), lexicon),
            roster(catalog.iter().filter(is_own).chain(&catalog), lexicon),
        ];
        (repo.to_owned(), (table, rosters))
    };
    let repos: BTreeMap<_, _> = vocabularies.keys().map(prepare).collect();
    let mut rows = Vec::new();
    for (index, skill) in tested.iter().enumerate() {
        let (table, rosters) = &repos[&skill.repo];
        let lexicon = Lexicon::new(table);
        let profile = Profile::new(&skill.name, &skill.description, lexicon);
        let nameless = Profile::new(UNNAMED, &skill.description, lexicon);
        let fellows = tested.iter().filter(|other| other.repo == skill.repo);
        let size: usize = fellows
            .map(|other| other.should_fire.len() + other.should_not_fire.len())
            .sum();
        for (label, texts) in [(true, &skill.should_fire), (false, &skill.should_not_fire)] {
            rows.extend(
                texts
                    .iter()
                    .map(|text| Prompt::new(text, lexicon))
                    .map(|prompt| Row {
                        repo: &skill.repo,
                        skill: index,
                        label,
                        weight: (FULL_WEIGHT_PROMPTS / size as f64).min(1.0).sqrt(),
                        own: Comparison::new(&profile, &prompt),
                        nameless: Comparison::new(&nameless, &prompt),
                        bm25: [1.0, bm25(&profile, &prompt)],
                        rivals: rosters
                            .each_ref()
                            .map(|roster| roster.rivals(&skill.name, &prompt)),
                        prompt,
                    }),
            );
        }
    }
    cross_validate(&rows);

    let weights = train(rows.iter());
    let named = |names: &[&str], weights: &[f64]| -> serde_json::Value {
        let rounded = weights.iter().map(|weight| (weight * 1e3).round() / 1e3);
        names.iter().copied().zip(rounded).collect()
    };
    let weights = json!({
        "alone": named(&ALONE, &weights.alone),
        "amongSiblings": named(&AMONG_SIBLINGS, &weights.among_siblings),
    });
    fs::write(data.join("trigger-weights.json"), format!("{weights:#}\n")).unwrap();
    fs::write(
        data.join("trigger-words.tsv"),
        table(&registry, vocabularies.values()),
    )
    .unwrap();
}
