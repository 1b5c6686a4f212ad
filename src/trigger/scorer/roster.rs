//! The skills that an agent chooses between.

use std::collections::HashMap;

use super::features::Comparison;
use super::lexicon::Lexicon;
use super::profile::{Profile, Prompt};

/// Only the siblings that share most with a prompt are compared in full.
const SHORTLIST: usize = 6;
/// A word that more skills than this claim picks none of them.
const MAX_CLAIMANTS: usize = 500;

#[derive(Default)]
pub struct Roster {
    profiles: Vec<Profile>,
    by_name: HashMap<String, usize>,
    /// Each stem with the profiles that claim it.
    claimants: HashMap<String, Vec<usize>>,
}

/// The other skills that might take one prompt.
#[derive(Default)]
pub struct Rivals<'r> {
    pub shortlist: Vec<(&'r str, Comparison)>,
    pub siblings: usize,
}

impl Roster {
    /// From names and descriptions. An agent is offered one skill of a name.
    pub fn new<'s>(skills: impl IntoIterator<Item = (&'s str, &'s str)>, lexicon: Lexicon) -> Self {
        let mut roster = Self::default();
        for (name, description) in skills {
            let index = roster.profiles.len();
            if *roster.by_name.entry(name.to_owned()).or_insert(index) != index {
                continue;
            }
            let profile = Profile::new(name, description, lexicon);
            for stem in profile.claimed.counts.keys() {
                roster
                    .claimants
                    .entry(stem.clone())
                    .or_default()
                    .push(index);
            }
            roster.profiles.push(profile);
        }
        roster
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn rivals(&self, name: &str, prompt: &Prompt) -> Rivals<'_> {
        let own = self.by_name.get(name).copied();
        let mut shared: HashMap<usize, f64> = HashMap::new();
        for term in &prompt.terms {
            let claimants = self.claimants.get(&term.word.stem);
            for &index in claimants
                .filter(|all| all.len() <= MAX_CLAIMANTS)
                .into_iter()
                .flatten()
            {
                if Some(index) != own {
                    *shared.entry(index).or_default() +=
                        term.weight * self.profiles[index].claim(term);
                }
            }
        }
        let mut ranked: Vec<_> = shared.into_iter().collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let best = ranked
            .iter()
            .take(SHORTLIST)
            .map(|&(index, _)| &self.profiles[index]);
        Rivals {
            shortlist: best
                .map(|rival| (&*rival.name, Comparison::new(rival, prompt)))
                .collect(),
            siblings: self.profiles.len() - usize::from(own.is_some()),
        }
    }
}
