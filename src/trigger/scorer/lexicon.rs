//! How much a word says, and which words stand in for each other.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::words::{is_unspaced, words};

/// A pair of characters is about half of a word.
const PAIR_RARITY: f64 = 0.6;
/// Repositories count for more: a word in many of them is everyday language for an author.
const REGISTRY_SHARE: f64 = 0.35;

/// Sorted lines of `stem, descriptions, repositories`, searched in place so that nothing loads.
/// The first line has no stem and holds the totals.
#[derive(Clone, Copy)]
pub struct Lexicon<'t> {
    table: &'t str,
    totals: (f64, f64),
}

impl<'t> Lexicon<'t> {
    pub fn built_in() -> Self {
        Self::new(include_str!("../../../data/trigger-words.tsv"))
    }

    pub fn new(table: &'t str) -> Self {
        let totals = counts(table, "").unwrap_or((1.0, 1.0));
        Self { table, totals }
    }

    /// From 0, for a word in every description, to 1, for one in none.
    pub fn rarity(&self, stem: &str) -> f64 {
        if stem.starts_with(is_unspaced) {
            return PAIR_RARITY;
        }
        let Some((descriptions, repositories)) = counts(self.table, stem) else {
            return 1.0;
        };
        let scarcity = |count: f64, total: f64| 1.0 - count.ln_1p() / total.ln_1p();
        REGISTRY_SHARE * scarcity(descriptions, self.totals.0)
            + (1.0 - REGISTRY_SHARE) * scarcity(repositories, self.totals.1)
    }
}

fn counts(mut table: &str, stem: &str) -> Option<(f64, f64)> {
    while !table.is_empty() {
        let before = &table.as_bytes()[..table.len() / 2];
        let start = before
            .iter()
            .rposition(|&byte| byte == b'\n')
            .map_or(0, |at| at + 1);
        let (line, after) = table[start..].split_once('\n')?;
        let (key, numbers) = line.split_once('\t')?;
        table = match stem.cmp(key) {
            Ordering::Less => &table[..start],
            Ordering::Greater => after,
            Ordering::Equal => {
                let (first, second) = numbers.trim_end().split_once('\t')?;
                return Some((first.parse().ok()?, second.parse().ok()?));
            }
        };
    }
    None
}

/// A line of `data/trigger-related.txt`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    line: usize,
    pub is_action: bool,
}

static GROUPS: LazyLock<HashMap<String, Group>> = LazyLock::new(|| {
    let lines = include_str!("../../../data/trigger-related.txt").lines();
    let mut groups = HashMap::new();
    for (line, text) in lines.enumerate().filter(|(_, text)| !text.starts_with('#')) {
        let is_action = text.starts_with('!');
        for word in words(text) {
            groups.entry(word.stem).or_insert(Group { line, is_action });
        }
    }
    groups
});

pub fn group(stem: &str) -> Option<Group> {
    GROUPS.get(stem).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_line_of_the_built_in_table() {
        let table = Lexicon::built_in().table;
        assert!(table.lines().count() > 1_000);
        for line in table.lines() {
            let stem = line.split('\t').next().unwrap();
            assert!(counts(table, stem).is_some(), "{line}");
        }
    }

    #[test]
    fn common_words_say_less() {
        let lexicon = Lexicon::built_in();
        assert!(lexicon.rarity("creat") < lexicon.rarity("weather"));
        assert!(lexicon.rarity("weather") < lexicon.rarity("zzyzx"));
    }
}
