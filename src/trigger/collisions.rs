//! Descriptions so alike that an agent cannot tell which skill is meant. Needs no tests.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::scorer::{Clauses, Lexicon, words};
use crate::host::skill::Identity;

/// The cosine of two skills' rarity-weighted words from which they collide.
const MIN_SIMILARITY: f64 = 0.65;
/// From here up, not even their names tell them apart.
const NEAR_COPY: f64 = 0.9;
/// Repeating a word adds little, or a vendor's name would make all of its skills alike.
const REPEATED: f64 = 1.25;
/// The work for one description is bounded: its weightiest words each nominate the last few
/// descriptions that also stress them, and the most nominated are compared.
const KEY_WORDS: usize = 10;
const NOMINEES_PER_WORD: usize = 48;
const COMPARED: usize = 8;
const LISTED_WORDS: usize = 5;

/// A skill's closest rival.
#[derive(Clone, Debug)]
pub struct Overlap {
    pub other: usize,
    pub similarity: f64,
    pub is_identical: bool,
    /// The weightiest words of both.
    pub shared: Vec<String>,
    /// How many more skills it collides with.
    pub more: usize,
}

/// By position in `skills`. Skills of one name are not rivals: the host keeps only one. Of the
/// copies of a description, only the first two names are reported.
pub fn overlaps(skills: &[&Identity]) -> BTreeMap<usize, Overlap> {
    let mut found: BTreeMap<usize, Overlap> = BTreeMap::new();
    let copies = copies(skills);
    if copies.iter().map(Vec::len).sum::<usize>() < 2 {
        return found;
    }
    let mut vocabulary = Vocabulary::default();
    let mut vectors: Vec<Vector> = Vec::new();
    let mut stressed: HashMap<usize, Vec<usize>> = HashMap::new();
    let wordings: Vec<OnceCell<Box<Wording>>> = copies.iter().map(|_| OnceCell::new()).collect();
    let wording =
        |at: usize| wordings[at].get_or_init(|| Box::new(Wording::new(skills[copies[at][0]])));
    for (position, names) in copies.iter().enumerate() {
        let own = names[0];
        let vector = Vector::new(skills[own], &mut vocabulary);
        let mut record = |pair: [usize; 2], similarity, shared: Vec<String>, more| {
            let is_identical = skills[pair[0]].description == skills[pair[1]].description;
            for [own, other] in [pair, [pair[1], pair[0]]] {
                let new = Overlap {
                    other,
                    similarity,
                    is_identical,
                    shared: shared.clone(),
                    more,
                };
                let merge = |old: &mut Overlap| {
                    let more = old.more + 1 + new.more;
                    if new.similarity > old.similarity {
                        *old = new.clone();
                    }
                    old.more = more;
                };
                found.entry(own).and_modify(merge).or_insert(new);
            }
        };
        if let [_, second, rest @ ..] = &names[..] {
            record(
                [own, *second],
                1.0,
                vector.shared(&vector, &vocabulary),
                rest.len(),
            );
        }
        for nominee in nominees(&vector, position, &mut stressed) {
            let (other, theirs) = (copies[nominee][0], &vectors[nominee]);
            let similarity = vector.cosine(theirs);
            if similarity >= MIN_SIMILARITY
                && skills[own].name != skills[other].name
                && wording(position).are_rivals(wording(nominee), similarity)
            {
                record(
                    [own, other],
                    similarity,
                    vector.shared(theirs, &vocabulary),
                    0,
                );
            }
        }
        vectors.push(vector);
    }
    found
}

/// For each distinct description, the first skill of each name that has it.
fn copies(skills: &[&Identity]) -> Vec<Vec<usize>> {
    let mut copies: Vec<Vec<usize>> = Vec::new();
    let (mut by_text, mut seen) = (HashMap::new(), HashMap::new());
    for (index, skill) in skills
        .iter()
        .enumerate()
        .filter(|(_, skill)| skill.model_invocable)
    {
        let group = *by_text.entry(&skill.description).or_insert(copies.len());
        copies.resize_with(by_text.len(), Vec::new);
        if *seen.entry((group, &skill.name)).or_insert(index) == index {
            copies[group].push(index);
        }
    }
    copies
}

/// Earlier descriptions that stress the same words. Enters this one for later ones to find.
fn nominees(
    vector: &Vector,
    position: usize,
    stressed: &mut HashMap<usize, Vec<usize>>,
) -> Vec<usize> {
    let mut votes = Vec::new();
    for (word, _) in weightiest(vector.0.clone(), KEY_WORDS) {
        let earlier = stressed.entry(word).or_default();
        votes.extend(earlier.iter().rev().take(NOMINEES_PER_WORD));
        earlier.push(position);
    }
    votes.sort_unstable();
    let mut tallies: Vec<&[usize]> = votes.chunk_by(|a, b| a == b).collect();
    tallies.sort_by_key(|tally| Reverse(tally.len()));
    tallies
        .iter()
        .take(COMPARED)
        .map(|tally| tally[0])
        .collect()
}

/// What can tell two similar skills apart. Worked out once, for the few that need it.
struct Wording {
    name: String,
    name_stems: Vec<String>,
    /// How often the description claims each stem.
    claims: HashMap<String, usize>,
    /// The words of its exclusions, with hyphenated names kept whole.
    excluded: HashSet<String>,
}

impl Wording {
    fn new(skill: &Identity) -> Self {
        let clauses = Clauses::of(&skill.description);
        let mut claims = HashMap::new();
        for word in words(&clauses.claims.join(" ")) {
            *claims.entry(word.stem).or_default() += 1;
        }
        let exclusions = clauses.exclusions.join(" ");
        let excluded = exclusions.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c));
        let name_words = words(&skill.name).into_iter().take(KEY_WORDS);
        Self {
            name: skill.name.to_ascii_lowercase(),
            name_stems: name_words.map(|word| word.stem).collect(),
            claims,
            excluded: excluded.map(str::to_ascii_lowercase).collect(),
        }
    }

    fn are_rivals(&self, other: &Self, similarity: f64) -> bool {
        // An author who has sent a request from one skill to the other has told them apart.
        let defers = self.excluded.contains(&other.name) || other.excluded.contains(&self.name);
        // One template filled in twice, or two parts of one product.
        let have_own_subjects = || self.lead(other) + other.lead(self) >= 2;
        !defers && (similarity >= NEAR_COPY || !have_own_subjects())
    }

    /// How much more often this description uses a word that only its own name has.
    fn lead(&self, other: &Self) -> usize {
        let count = |wording: &Self, stem| wording.claims.get(stem).copied().unwrap_or(0);
        let stems = self.name_stems.iter();
        let own = stems.filter(|stem| !other.name_stems.contains(stem));
        let leads = own.map(|stem| count(self, stem).saturating_sub(count(other, stem)));
        leads.max().unwrap_or(0)
    }
}

fn weightiest(mut weights: Vec<(usize, f64)>, count: usize) -> Vec<(usize, f64)> {
    weights.sort_by(|a, b| b.1.total_cmp(&a.1));
    weights.truncate(count);
    weights
}

/// A number for each stem, with its first spelling and its rarity.
#[derive(Default)]
struct Vocabulary {
    numbers: HashMap<String, usize>,
    words: Vec<(String, f64)>,
}

/// Word numbers in order, with weights whose squares add up to 1.
struct Vector(Vec<(usize, f64)>);

impl Vector {
    fn new(skill: &Identity, vocabulary: &mut Vocabulary) -> Self {
        let lexicon = Lexicon::built_in();
        let claims = Clauses::of(&skill.description).claims;
        let mut numbers = Vec::new();
        for word in claims
            .iter()
            .chain([&skill.name])
            .flat_map(|text| words(text))
        {
            numbers.push(
                *vocabulary
                    .numbers
                    .entry(word.stem)
                    .or_insert_with_key(|stem| {
                        vocabulary
                            .words
                            .push((word.text.to_lowercase(), lexicon.rarity(stem)));
                        vocabulary.words.len() - 1
                    }),
            );
        }
        numbers.sort_unstable();
        let weigh = |same: &[usize]| {
            (
                same[0],
                vocabulary.words[same[0]].1 * if same.len() > 1 { REPEATED } else { 1.0 },
            )
        };
        let weights: Vec<_> = numbers.chunk_by(|a, b| a == b).map(weigh).collect();
        let length = weights
            .iter()
            .map(|(_, weight)| weight * weight)
            .sum::<f64>()
            .sqrt();
        Self(
            weights
                .into_iter()
                .map(|(word, weight)| (word, weight / length.max(1e-9)))
                .collect(),
        )
    }

    fn products<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.0.iter().filter_map(|&(word, weight)| {
            let at = other
                .0
                .binary_search_by_key(&word, |&(word, _)| word)
                .ok()?;
            Some((word, weight * other.0[at].1))
        })
    }

    fn cosine(&self, other: &Self) -> f64 {
        self.products(other).map(|(_, product)| product).sum()
    }

    fn shared(&self, other: &Self, vocabulary: &Vocabulary) -> Vec<String> {
        let listed = weightiest(self.products(other).collect(), LISTED_WORDS);
        listed
            .iter()
            .map(|&(word, _)| vocabulary.words[word].0.clone())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MERGE: &str = "Merge, split and rotate PDF files, and fill in PDF forms.";

    fn pairs(skills: &[(&str, &str)]) -> Vec<(usize, usize, usize)> {
        let identity = |&(name, description): &(&str, &str)| Identity {
            name: name.to_owned(),
            description: description.to_owned(),
            model_invocable: true,
        };
        let skills: Vec<_> = skills.iter().map(identity).collect();
        let found = overlaps(&skills.iter().collect::<Vec<_>>());
        found
            .iter()
            .map(|(&own, overlap)| (own, overlap.other, overlap.more))
            .collect()
    }

    #[test]
    fn copies_of_a_colliding_pair_add_nothing() {
        let pair = [
            ("pdf", MERGE),
            ("pdf-kit", "Split, merge or rotate PDF documents and forms."),
        ];
        assert_eq!(pairs(&pair.repeat(10)), [(0, 1, 0), (1, 0, 0)]);
    }

    #[test]
    fn one_description_under_many_names_is_reported_for_two() {
        let skills = ["a", "b", "c", "d"].map(|name| (name, MERGE));
        assert_eq!(pairs(&skills), [(0, 1, 2), (1, 0, 2)]);
    }

    #[test]
    fn a_shared_template_is_no_collision() {
        let skills = ["Trello", "Notion"].map(|product| {
            format!("Manage {product} through its API. Use when the user wants to create, list or update items in {product}.")
        });
        assert_eq!(pairs(&[("trello", &skills[0]), ("notion", &skills[1])]), []);
    }
}
