//! Compiles `data/prose/*.txt` into one hash table, so that a scan builds nothing at start-up.

#[path = "../src/facts/prose/key.rs"]
mod key;

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use key::{CONTINUES, FILTER_BYTES, IS_BASE, Key, SLOT_BYTES, fold, is_ideograph, is_mark};

#[derive(Default)]
struct Entry {
    /// Sorted numbers of `Table::names`.
    classes: Vec<usize>,
    known_in: u32,
    flags: u8,
}

#[derive(Default)]
struct Table {
    entries: BTreeMap<Key, Entry>,
    names: Vec<String>,
}

/// Writes the table's slots, the sets of classes that they point to, and a filter of its keys.
pub fn compile(mut files: Vec<PathBuf>, out: &Path) -> Result<(), Box<dyn Error>> {
    files.sort_by_key(|path| !path.ends_with("en.txt"));
    if files.len() > u32::BITS as usize {
        return Err("the vocabulary holds at most 32 languages".into());
    }
    let mut table = Table::default();
    for (language, path) in files.iter().enumerate() {
        table
            .read(&fs::read_to_string(path)?, language)
            .map_err(|error| format!("{}: {error}", path.display()))?;
    }
    let (bytes, sets) = table.lay_out()?;
    let mut source = String::from("&[\n");
    for set in sets {
        let names: Vec<_> = set.iter().map(|&name| &*table.names[name]).collect();
        writeln!(source, "Classes::of(&[{}]),", names.join(", "))?;
    }
    fs::write(out.join("vocabulary.rs"), source + "]")?;
    fs::write(out.join("vocabulary.bin"), bytes)?;
    let mut filter = vec![0; FILTER_BYTES];
    for (byte, mask) in table.entries.keys().map(|key| key.filter_bit()) {
        filter[byte] |= mask;
    }
    fs::write(out.join("vocabulary-filter.bin"), filter)?;
    Ok(())
}

/// The slots, and the distinct sets of classes in the order of their numbers.
type Layout<'t> = (Vec<u8>, Vec<&'t [usize]>);

impl Table {
    fn read(&mut self, source: &str, language: usize) -> Result<(), String> {
        let mut endings: Vec<(&str, &str)> = Vec::new();
        let mut twins: BTreeMap<char, char> = BTreeMap::new();
        let (mut classes, mut inflection) = (Vec::new(), "");
        for line in source.lines().filter(|line| !line.starts_with('#')) {
            if let Some(header) = line.strip_prefix('[') {
                let header = header.trim_end_matches(']');
                let names;
                (names, inflection) = header.split_once(": ").unwrap_or((header, ""));
                if !matches!(inflection, "" | "verbs" | "nouns") {
                    return Err(format!("`{line}` must end in `: verbs` or `: nouns`"));
                }
                classes = names.split(' ').map(|name| self.number(name)).collect();
            } else if let Some(words) = line.strip_prefix("common:") {
                for word in words.split_whitespace() {
                    self.entry(word, language);
                }
            } else if let Some(pairs) = line.strip_prefix("twins:") {
                let pairs = pairs.split_whitespace();
                twins.extend(pairs.filter_map(|pair| pair.chars().next().zip(pair.chars().last())));
            } else if let Some(ending) = line.split_once(" = ").filter(|_| line.starts_with('$')) {
                endings.push(ending);
            } else {
                let line = endings.iter().fold(line.to_owned(), |line, (name, forms)| {
                    line.replace(name, forms)
                });
                if line.contains('$') {
                    return Err(format!("an ending is not defined in `{line}`"));
                }
                for term in line
                    .split(',')
                    .map(str::trim)
                    .filter(|term| !term.is_empty())
                {
                    expand(term, &mut |term| {
                        self.add(term, language, &classes, inflection);
                        if !twins.is_empty() {
                            let twin = |letter| twins.get(&letter).copied().unwrap_or(letter);
                            self.add(
                                &term.chars().map(twin).collect::<String>(),
                                language,
                                &classes,
                                inflection,
                            );
                        }
                    });
                }
            }
        }
        Ok(())
    }

    fn number(&mut self, name: &str) -> usize {
        self.names
            .iter()
            .position(|known| known == name)
            .unwrap_or_else(|| {
                self.names.push(name.to_owned());
                self.names.len() - 1
            })
    }

    fn add(&mut self, term: &str, language: usize, classes: &[usize], inflection: &str) {
        let mut insert = |term: &str, is_base: bool| {
            let entry = self.entry(term, language);
            entry.classes.extend(classes);
            entry.classes.sort_unstable();
            entry.classes.dedup();
            entry.flags |= if is_base { IS_BASE } else { 0 };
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
            insert(&(inflect(head, suffix) + tail), inflection == "nouns");
        }
    }

    fn entry(&mut self, term: &str, language: usize) -> &mut Entry {
        let mut whole: Option<Key> = None;
        for word in words(term) {
            self.entries.entry(word).or_default().known_in |= 1 << language;
            if let Some(start) = whole {
                self.entries
                    .entry(start.in_language(language))
                    .or_default()
                    .flags |= CONTINUES;
            }
            whole = Some(whole.map_or(word, |start| start.then(word)));
        }
        let key = whole.unwrap_or(Key::EMPTY).in_language(language);
        self.entries.entry(key).or_default()
    }

    /// Open addressing, half full. A slot of zeros is empty.
    fn lay_out(&self) -> Result<Layout<'_>, Box<dyn Error>> {
        let mut slots = vec![[0; SLOT_BYTES]; self.entries.len() * 2];
        let mut sets: Vec<&[usize]> = vec![&[]];
        let mut numbers = BTreeMap::from([(sets[0], 0)]);
        for (key, entry) in &self.entries {
            let set = *numbers.entry(&entry.classes).or_insert_with(|| {
                sets.push(&entry.classes);
                sets.len() - 1
            });
            let mut at = key.slot(slots.len());
            while slots[at] != [0; SLOT_BYTES] {
                at = (at + 1) % slots.len();
            }
            let slot = &mut slots[at];
            slot[..8].copy_from_slice(&key.0.to_le_bytes());
            slot[8..12].copy_from_slice(&entry.known_in.to_le_bytes());
            slot[12..14].copy_from_slice(&u16::try_from(set)?.to_le_bytes());
            slot[14] = entry.flags;
        }
        Ok((slots.concat(), sets))
    }
}

/// The keys of a term's words, split as scanned text is.
fn words(term: &str) -> Vec<Key> {
    let mut keys = vec![Key::EMPTY];
    for letter in term.chars() {
        match letter {
            ' ' | '-' => keys.push(Key::EMPTY),
            _ if letter == '\'' || is_mark(letter) => {}
            _ if is_ideograph(letter) => keys.extend([Key::EMPTY.with(letter), Key::EMPTY]),
            _ => {
                let word = keys.pop().unwrap_or(Key::EMPTY);
                keys.push(word.with(fold(letter)));
            }
        }
    }
    keys.retain(|&key| key != Key::EMPTY);
    keys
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
fn inflect(word: &str, suffix: &str) -> String {
    let is_vowel = |letter: &u8| b"aeiou".contains(letter);
    let mut out = word.to_owned();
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
    out + suffix
}
