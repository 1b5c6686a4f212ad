//! A skill file's frontmatter as the host parses it: YAML, a repair, and a line reader.

pub mod javascript;
pub mod lines;
mod yaml;

use std::collections::HashMap;

pub use yaml::{Fault, MAX_DEPTH, YamlError};

use super::{Node, Value};
use crate::span::Span;

const MAX_REPAIRS: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Frontmatter {
    /// The lines between the two `---`, without the last line break.
    pub block: Span,
    /// Where the Markdown starts.
    pub body_start: usize,
    /// The YAML mapping after any repair, with spans in the file.
    pub root: Option<Node>,
    /// The top-level values that the host ends up with; after a YAML error, the line reader's.
    pub fields: Vec<Field>,
    /// The YAML errors that the host gets past by taking a line as text.
    pub repairs: Vec<YamlError>,
    pub problem: Option<Problem>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The first line is not `---`.
    Absent,
    Unclosed,
    Yaml(YamlError),
}

#[derive(Clone, Debug)]
pub struct Field {
    pub key: String,
    pub key_span: Span,
    /// The value as written, quotes included.
    pub span: Span,
    /// The host makes a string of every value.
    pub text: String,
    pub reader: Reader,
}

/// Which of the host's two readers supplied a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reader {
    Yaml,
    Lines,
}

pub fn is_delimiter(line: &str) -> bool {
    line.trim_end_matches(javascript::is_space) == "---"
}

impl Frontmatter {
    /// `text` has LF line ends and no BOM.
    pub fn parse(text: &str) -> Self {
        let mut frontmatter = Self::default();
        let mut lines = lines::spans(text, Span::new(0, text.len()));
        let opens = |line: &Span| is_delimiter(line.of(text)) && line.end < text.len();
        let Some(opener) = lines.next().filter(opens) else {
            frontmatter.problem = Some(Problem::Absent);
            return frontmatter;
        };
        let Some(closer) = lines.find(|line| is_delimiter(line.of(text))) else {
            frontmatter.problem = Some(Problem::Unclosed);
            return frontmatter;
        };
        let start = opener.end + 1;
        frontmatter.block = Span::new(start, start.max(closer.start - 1));
        frontmatter.body_start = text.len().min(closer.end + 1);
        if start < frontmatter.block.end {
            frontmatter.read_block(text);
        }
        frontmatter
    }

    pub fn field(&self, key: &str) -> Option<&Field> {
        self.fields.iter().rfind(|field| field.key == key)
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.field(key).map(|field| field.text.as_str())
    }

    /// A top-level value as YAML has it, before the host makes a string of it.
    pub fn node(&self, key: &str) -> Option<&Node> {
        self.root.as_ref()?.get(key)
    }

    fn read_block(&mut self, text: &str) {
        self.fields = lines::read(text, self.block);
        let mut repaired = Vec::new();
        loop {
            let error = match yaml::parse(text, self.block, &repaired) {
                Ok(root) => {
                    self.fields = merged(text, &root, &self.fields);
                    self.root = Some(root);
                    return;
                }
                Err(error) => error,
            };
            match repairable_key(&text[..self.block.end], &error) {
                Some(key) if repaired.len() < MAX_REPAIRS && !repaired.contains(&key) => {
                    repaired.push(key);
                    self.repairs.push(error);
                }
                _ => {
                    // If the repair of a value fails, its first error is the cause.
                    let first = self.repairs.pop_if(|first| first.key == error.key);
                    self.problem = Some(Problem::Yaml(first.unwrap_or(error)));
                    return;
                }
            }
        }
    }
}

/// The offset of the key whose line the host would take as text to get past `error`.
fn repairable_key(text: &str, error: &YamlError) -> Option<usize> {
    let key = error.key?;
    let line = lines::around(text, key.start);
    let is_on_line = (line.start..line.end).contains(&error.host_offset) || line.end == text.len();
    let value = javascript::trim(text[key.end..line.end.max(key.end)].strip_prefix(':')?);
    let is_nested_mapping = match error.fault {
        Fault::NestedMapping => true,
        // The host sees the colon before it looks at what precedes it.
        Fault::Indicator | Fault::TrailingText | Fault::Escape => {
            !value.starts_with(['[', ']', '{', '}', '|', '>', '-'])
        }
        _ => false,
    };
    let is_allowed = match lines::unquoted(key.of(text)) {
        "description" if matches!(error.fault, Fault::UnknownAlias | Fault::TooManyAliases) => {
            value.starts_with('*')
                && javascript::trim(&text[key.end + 1..error.span.start]).is_empty()
        }
        "description" => !value.is_empty() && yaml::Header::parse(value).is_none(),
        "summary" | "read_when" => is_nested_mapping && value.contains(": "),
        _ => false,
    };
    let is_one_line = lines::is_one_line(&text[key.end + 1..line.end]);
    (key.start == line.start && is_on_line && is_allowed && is_one_line).then_some(key.start)
}

/// YAML's values, and the line reader's for a null, or a collection with a colon on its key's line.
fn merged(text: &str, root: &Node, by_lines: &[Field]) -> Vec<Field> {
    let mut spare: HashMap<_, _> = by_lines.iter().map(|field| (&*field.key, field)).collect();
    let mut fields = Vec::new();
    for member in root.as_object().unwrap_or_default() {
        let key = javascript::trim(&member.key);
        let node = &member.node;
        if key.is_empty() || node.is_null() {
            continue;
        }
        let has_inline_colon = || {
            let line = Span::new(
                member.key_span.start,
                lines::around(text, member.key_span.start).end,
            );
            lines::entry(text, line).is_some_and(|(_, value)| value.of(text).contains(':'))
        };
        let value = match (&node.value, spare.remove(key)) {
            (Value::Array(_) | Value::Object(_), Some(field)) if has_inline_colon() => {
                fields.push(field.clone());
                continue;
            }
            (Value::Array(_) | Value::Object(_), _) => javascript::json(node),
            _ => javascript::trim(&javascript::string(node)).to_owned(),
        };
        fields.push(Field {
            key: key.to_owned(),
            key_span: member.key_span,
            span: node.span,
            text: value,
            reader: Reader::Yaml,
        });
    }
    fields.extend(spare.into_values().cloned());
    fields.sort_by_key(|field| field.key_span);
    fields
}
