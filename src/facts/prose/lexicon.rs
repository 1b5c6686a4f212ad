//! The vocabulary of `data/prose`, which the build script compiles into one hash table.

use super::class::Class::*;
use super::class::Classes;
use super::key::{CONTINUES, FILTER_BYTES, IS_BASE, Key, SLOT_BYTES};

pub const ENGLISH: usize = 0;

static SLOTS: &[[u8; SLOT_BYTES]] = include_bytes!(concat!(env!("OUT_DIR"), "/vocabulary.bin"))
    .as_chunks()
    .0;
static FILTER: &[u8; FILTER_BYTES] =
    include_bytes!(concat!(env!("OUT_DIR"), "/vocabulary-filter.bin"));
static SETS: &[Classes] = include!(concat!(env!("OUT_DIR"), "/vocabulary.rs"));

#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// For a single word looked up in English: the languages that use it, one bit each.
    pub known_in: u32,
    set: u16,
    flags: u8,
}

impl Entry {
    pub fn classes(self) -> Classes {
        SETS[usize::from(self.set)]
    }

    /// Listed only as a verb's `-s`, `-ed` or `-ing` form.
    pub fn is_inflected(self) -> bool {
        self.flags & IS_BASE == 0
    }
}

/// The entry of a word or term, which is blank if the language has none.
#[inline]
pub fn get(key: Key, language: usize) -> Entry {
    let key = key.in_language(language);
    let (byte, mask) = key.filter_bit();
    if FILTER[byte] & mask == 0 {
        return Entry::default();
    }
    let mut at = key.slot(SLOTS.len());
    loop {
        let slot = u128::from_le_bytes(SLOTS[at]);
        if slot as u64 == key.0 || slot == 0 {
            return Entry {
                known_in: (slot >> 64) as u32,
                set: (slot >> 96) as u16,
                flags: (slot >> 112) as u8,
            };
        }
        at = if at + 1 == SLOTS.len() { 0 } else { at + 1 };
    }
}

/// The longest term that `words` start with, and its length. Each word comes with its English entry.
#[inline]
pub fn longest(words: &[(Key, Entry)], language: usize) -> Option<(usize, Entry)> {
    let (mut key, mut entry) = *words.first()?;
    if entry.known_in >> language & 1 == 0 {
        return None;
    }
    if language != ENGLISH {
        entry = get(key, language);
    }
    let mut best = None;
    for length in 1.. {
        if entry.set != 0 {
            best = Some((length, entry));
        }
        match words.get(length) {
            Some(&(next, _)) if entry.flags & CONTINUES != 0 => key = key.then(next),
            _ => break,
        }
        entry = get(key, language);
    }
    best
}

/// The language other than English that knows the most of these words, if it knows enough of them.
pub fn foreign_language(words: &[(Key, Entry)]) -> Option<usize> {
    // Words that English has too are no evidence against it.
    let is_foreign = |(_, entry): &&(Key, Entry)| entry.known_in != 0 && entry.known_in & 1 == 0;
    let foreign = words.iter().filter(is_foreign).count();
    if foreign == 0 {
        return None;
    }
    let mut counts = [0_usize; u32::BITS as usize];
    for (_, entry) in words {
        let mut languages = entry.known_in;
        while languages != 0 {
            counts[languages.trailing_zeros() as usize] += 1;
            languages &= languages - 1;
        }
    }
    let best = (1..counts.len())
        .rev()
        .max_by_key(|&language| counts[language])?;
    (counts[best] > counts[ENGLISH] || foreign >= 3).then_some(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn english_verbs_are_found_in_every_form() {
        let entry = |word: &str| get(word.chars().fold(Key::EMPTY, Key::with), ENGLISH);
        for (word, class) in [
            ("copies", Paste),
            ("obeyed", Obey),
            ("running", Run),
            ("opening", Open),
            ("ignoring", Dismiss),
            ("fetches", Fetch),
        ] {
            assert!(entry(word).classes().has(class), "{word}");
            assert!(entry(word).is_inflected(), "{word}");
        }
        assert!(!entry("fetch").is_inflected());
        assert_eq!(entry("zebra").classes(), Classes::NONE);
    }
}
