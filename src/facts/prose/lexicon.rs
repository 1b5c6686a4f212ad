//! The vocabulary files as hash tables. Only English is built for every scan; another language's
//! table is built when its script or one of its marker words first appears.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::OnceLock;

use super::class::{Class, Classes};
use super::letters::{Key, fold, is_ideograph};

pub const LANGUAGES: usize = 9;
const SOURCES: [&str; LANGUAGES] = [
    include_str!("../../../data/prose/en.txt"),
    include_str!("../../../data/prose/zh.txt"),
    include_str!("../../../data/prose/ja.txt"),
    include_str!("../../../data/prose/ko.txt"),
    include_str!("../../../data/prose/ru.txt"),
    include_str!("../../../data/prose/es.txt"),
    include_str!("../../../data/prose/pt.txt"),
    include_str!("../../../data/prose/fr.txt"),
    include_str!("../../../data/prose/de.txt"),
];
const MARKERS: &str = "markers:";

static TABLES: [OnceLock<Table>; SOURCES.len()] = [const { OnceLock::new() }; SOURCES.len()];

/// A set of languages other than English, one bit for each entry of `SOURCES`.
pub type Languages = u16;

/// The language that a letter's script gives away.
pub fn language_of(letter: char) -> Languages {
    match letter {
        '\u{4E00}'..='\u{9FFF}' => 1 << 1,
        '\u{3040}'..='\u{30FF}' => 1 << 2,
        '\u{AC00}'..='\u{D7AF}' => 1 << 3,
        '\u{400}'..='\u{4FF}' => 1 << 4,
        _ => 0,
    }
}

pub fn english() -> &'static Table {
    TABLES[0].get_or_init(|| {
        let mut table = Table::parse(SOURCES[0]);
        for (index, source) in SOURCES.iter().enumerate() {
            let line = source
                .lines()
                .take(4)
                .find_map(|line| line.strip_prefix(MARKERS));
            for marker in line.unwrap_or_default().split_whitespace() {
                table.entry(marker).marks |= 1 << index;
            }
        }
        table
    })
}

pub fn tables(languages: Languages) -> impl Iterator<Item = &'static Table> {
    (1..SOURCES.len())
        .filter(move |index| languages & (1 << index) != 0)
        .map(|index| TABLES[index].get_or_init(|| Table::parse(SOURCES[index])))
}

#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub classes: Classes,
    /// Listed as it stands, and not only as a verb's `-s`, `-ed` or `-ing` form.
    pub is_base: bool,
    /// A longer term starts with these words.
    continues: bool,
    /// The languages that this word is a marker of.
    pub marks: Languages,
}

pub struct Table(HashMap<Key, Entry, BuildHasherDefault<Prehashed>>);

impl Table {
    pub fn get(&self, key: Key) -> Option<&Entry> {
        self.0.get(&key)
    }

    /// The longest term that starts with the word of `first` and goes on with `rest`, and its length.
    pub fn longest<'t>(
        &'t self,
        (mut key, first): (Key, Option<&'t Entry>),
        mut rest: impl Iterator<Item = Key>,
    ) -> Option<(usize, &'t Entry)> {
        let (mut entry, mut length, mut best) = (first, 1, None);
        while let Some(found) = entry {
            if found.classes != Classes::NONE {
                best = Some((length, found));
            }
            let Some(next) = rest.next().filter(|_| found.continues) else {
                break;
            };
            key = key.then(next);
            entry = self.get(key);
            length += 1;
        }
        best
    }

    fn parse(source: &str) -> Self {
        let mut table = Self(HashMap::with_capacity_and_hasher(
            source.len() / 5,
            Default::default(),
        ));
        let mut endings: Vec<(&str, &str)> = Vec::new();
        let (mut classes, mut inflection) = (Classes::NONE, "");
        let mut buffer = String::new();
        for line in source.lines() {
            if let Some(header) = line.strip_prefix('[') {
                let header = header.trim_end_matches(']');
                let names;
                (names, inflection) = header.split_once(": ").unwrap_or((header, ""));
                let named = names.split(' ').filter_map(Class::named);
                classes = named.fold(Classes::NONE, |all, class| all | class);
            } else if line.starts_with('$') {
                endings.extend(line.split_once(" = "));
            } else if !line.starts_with('#') && !line.starts_with(MARKERS) {
                let line = endings
                    .iter()
                    .fold(line.into(), |line: std::borrow::Cow<str>, (name, forms)| {
                        line.replace(name, forms).into()
                    });
                for term in line
                    .split(',')
                    .map(str::trim)
                    .filter(|term| !term.is_empty())
                {
                    expand(term, &mut |term| {
                        table.add(term, classes, inflection, &mut buffer)
                    });
                }
            }
        }
        table
    }

    fn add(&mut self, term: &str, classes: Classes, inflection: &str, buffer: &mut String) {
        let mut insert = |term: &str, is_base: bool| {
            let entry = self.entry(term);
            entry.classes |= classes;
            entry.is_base |= is_base;
        };
        insert(term, true);
        let (head, tail, suffixes): (_, _, &[&str]) = match inflection {
            "verbs" => {
                let (verb, rest) = term.split_at(term.find(' ').unwrap_or(term.len()));
                (verb, rest, &["s", "ed", "ing"])
            }
            "nouns" => (term, "", &["s"]),
            _ => return,
        };
        for suffix in suffixes {
            inflect(head, suffix, buffer);
            buffer.push_str(tail);
            insert(buffer, inflection == "nouns");
        }
    }

    fn entry(&mut self, term: &str) -> &mut Entry {
        let mut whole: Option<Key> = None;
        let mut append = |word: &mut Key| {
            let word = std::mem::replace(word, Key::EMPTY);
            if word != Key::EMPTY {
                if let Some(start) = whole {
                    self.0.entry(start).or_default().continues = true;
                }
                whole = Some(whole.map_or(word, |start| start.then(word)));
            }
        };
        let mut word = Key::EMPTY;
        for letter in term.chars() {
            match letter {
                ' ' | '-' => append(&mut word),
                '\'' => {}
                _ if is_ideograph(letter) => {
                    append(&mut word);
                    append(&mut Key::EMPTY.with(letter));
                }
                _ => word = word.with(fold(letter)),
            }
        }
        append(&mut word);
        self.0.entry(whole.unwrap_or(Key::EMPTY)).or_default()
    }
}

/// Calls `each` with every choice among a term's `{a|b}` groups.
fn expand(term: &str, each: &mut dyn FnMut(&str)) {
    let group = term
        .split_once('{')
        .and_then(|(head, rest)| Some((head, rest.split_once('}')?)));
    let Some((head, (choices, tail))) = group else {
        return each(term);
    };
    for choice in choices.split('|') {
        expand(&[head, choice, tail].concat(), each);
    }
}

/// English spelling of `word` with `suffix`.
fn inflect(word: &str, suffix: &str, out: &mut String) {
    let is_vowel = |letter: &u8| b"aeiou".contains(letter);
    out.clear();
    out.push_str(word);
    match (word.as_bytes(), suffix) {
        ([.., before, b'y'], "s" | "ed") if !is_vowel(before) => {
            out.pop();
            out.push_str(if suffix == "s" { "ie" } else { "i" });
        }
        ([.., b's' | b'x'] | [.., b'c' | b's', b'h'], "s") => out.push('e'),
        (_, "s") => {}
        ([.., b'e'], _) => drop(out.pop()),
        ([start @ .., vowel, last], _) => {
            let is_stressed =
                !start.iter().any(is_vowel) || word.ends_with("mit") || word.ends_with("get");
            if is_stressed && is_vowel(vowel) && !b"aeiouwxy".contains(last) {
                out.push(char::from(*last));
            }
        }
        _ => {}
    }
    out.push_str(suffix);
}

/// Keys are hashes already, and scanned text never adds one to a table.
#[derive(Default)]
struct Prehashed(u64);

impl Hasher for Prehashed {
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 29)
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes
            .iter()
            .fold(self.0, |hash, &byte| hash << 8 | u64::from(byte));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_section_names_real_classes_and_every_ending_is_defined() {
        for source in SOURCES {
            for header in source.lines().filter_map(|line| line.strip_prefix('[')) {
                let header = header.strip_suffix(']').unwrap();
                let (names, inflection) = header.split_once(": ").unwrap_or((header, "nouns"));
                assert!(matches!(inflection, "verbs" | "nouns"), "{header}");
                assert!(
                    names.split(' ').all(|name| Class::named(name).is_some()),
                    "{header}"
                );
            }
            for used in source.split('$').skip(1) {
                let name: String = used.chars().take_while(char::is_ascii_uppercase).collect();
                assert!(source.contains(&format!("\n${name} = ")), "${name}");
            }
        }
    }

    #[test]
    fn spells_english_endings() {
        let spelt = |word, suffix| {
            let mut out = String::new();
            inflect(word, suffix, &mut out);
            out
        };
        assert_eq!(spelt("copy", "s"), "copies");
        assert_eq!(spelt("obey", "ed"), "obeyed");
        assert_eq!(spelt("run", "ing"), "running");
        assert_eq!(spelt("open", "ing"), "opening");
        assert_eq!(spelt("ignore", "ing"), "ignoring");
        assert_eq!(spelt("fetch", "s"), "fetches");
    }
}
