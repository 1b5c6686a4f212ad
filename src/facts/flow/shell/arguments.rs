//! A command's options and operands.

use crate::facts::flow::value::Value;
use crate::span::Span;

pub struct Invocation {
    pub path: Value,
    /// The last name of the path, in lower case and without `.exe`.
    pub program: String,
    pub words: Vec<Value>,
    pub span: Span,
}

/// An option with its value, or an operand, whose name is empty.
pub struct Part {
    pub name: String,
    pub value: Value,
}

impl Invocation {
    pub fn new(mut words: Vec<Value>, span: Span) -> Option<Self> {
        let path = (!words.is_empty()).then(|| words.remove(0))?;
        let program = path
            .spelt()
            .rsplit(['/', '\\'])
            .next()?
            .to_ascii_lowercase();
        Some(Self {
            program: program.trim_end_matches(".exe").to_owned(),
            path,
            words,
            span,
        })
    }

    pub fn line(&self) -> String {
        let words: Vec<_> = std::iter::once(&self.path)
            .chain(&self.words)
            .take(64)
            .map(Value::spelt)
            .collect();
        words.join(" ")
    }

    pub fn word(&self, index: usize) -> &str {
        self.words
            .get(index)
            .and_then(Value::as_text)
            .unwrap_or_default()
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|value| {
            value.as_text().is_some_and(|text| {
                text.eq_ignore_ascii_case(word) && (word.len() > 2 || text == word)
            })
        })
    }

    /// Whether a one-letter option is given, alone or in a cluster.
    pub fn has_letter(&self, letter: char) -> bool {
        let clusters = self
            .words
            .iter()
            .filter_map(|word| word.as_text()?.strip_prefix('-'));
        clusters
            .filter(|cluster| {
                cluster.len() < 8 && cluster.chars().all(|c| c.is_ascii_alphanumeric())
            })
            .any(|cluster| cluster.contains(letter))
    }

    /// The word after a PowerShell parameter or a Windows switch, which ignore case.
    pub fn after(&self, names: &[&str]) -> Option<&Value> {
        let at = self.words.iter().position(|word| {
            names
                .iter()
                .any(|name| word.spelt().eq_ignore_ascii_case(name))
        })?;
        self.words.get(at + 1)
    }

    /// Splits the words as `getopt` would. `letters` and `names` are the options that take a value.
    pub fn parts(&self, letters: &str, names: &[&str]) -> Vec<Part> {
        let (mut parts, mut words) = (Vec::new(), self.words.iter());
        while let Some(word) = words.next() {
            let text = word.spelt();
            let (name, value) = if let Some(long) = text.strip_prefix("--") {
                match long.split_once('=') {
                    Some((name, value)) => (name, word.retext(value)),
                    None if names.contains(&long) => {
                        (long, words.next().cloned().unwrap_or_default())
                    }
                    None => (if long.is_empty() { "-" } else { long }, Value::UNKNOWN),
                }
            } else if let Some(cluster) =
                text.strip_prefix('-').filter(|cluster| !cluster.is_empty())
            {
                match cluster
                    .find(|c: char| c.is_ascii() && letters.contains(c))
                    .map(|at| cluster[at..].split_at(1))
                {
                    Some((letter, "")) => (letter, words.next().cloned().unwrap_or_default()),
                    Some((letter, attached)) => (letter, word.retext(attached)),
                    None => ("-", Value::UNKNOWN),
                }
            } else {
                ("", word.clone())
            };
            parts.push(Part {
                name: name.to_owned(),
                value,
            });
        }
        parts
    }

    pub fn operands(&self, letters: &str, names: &[&str]) -> Vec<Value> {
        self.parts(letters, names)
            .into_iter()
            .filter(|part| part.name.is_empty())
            .map(|part| part.value)
            .collect()
    }
}
