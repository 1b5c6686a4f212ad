//! Values of the wrong shape, and the means to find them.

use super::document::members;
use super::refs;
use crate::parse::Node;
use crate::parse::frontmatter::javascript::trim;
use crate::span::Span;
use crate::text::shorten;

/// More faults than this say nothing new, and a hostile file could hold millions.
pub(super) const MAX_FAULTS: usize = 2_000;

#[derive(Debug)]
pub struct Fault {
    pub part: Part,
    /// The value's path in the file, such as `targets[0].ref.id`. Empty for the root.
    pub field: String,
    pub span: Span,
    pub problem: Problem,
}

impl Fault {
    /// The path of the offending value or key.
    pub(super) fn path(&self) -> String {
        match &self.problem {
            Problem::UnknownKey { key, .. } if self.field.is_empty() => key.clone(),
            Problem::UnknownKey { key, .. } => format!("{}.{key}", self.field),
            _ => self.field.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Structure,
    Ref,
    Provider,
}

#[derive(Debug)]
pub enum Problem {
    Missing(Expected),
    Invalid {
        expected: Expected,
        found: Node,
    },
    UnknownKey {
        key: String,
        value: Node,
        known: &'static [&'static str],
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Object,
    List,
    /// At most this many items.
    ShortList(usize),
    Text,
    NonBlankText,
    /// From and to this many characters.
    SizedText(usize, usize),
    NonEmptyText,
    Boolean,
    One,
    /// A whole number from 1 to this.
    Count(u32),
    OneOf(&'static [&'static str]),
    Ref,
    TextOrRef,
    Alias,
    EnvId,
    FileId,
    ExecId,
    AbsolutePath,
    /// An absolute path that holds nothing a shell would read.
    Command,
}

impl Expected {
    fn admits(self, node: &Node) -> bool {
        let text = |test: &dyn Fn(&str) -> bool| node.as_str().is_some_and(test);
        match self {
            Self::Object | Self::Ref => node.as_object().is_some(),
            Self::List => node.as_array().is_some(),
            Self::ShortList(most) => node.as_array().is_some_and(|items| items.len() <= most),
            Self::Text => node.as_str().is_some(),
            Self::TextOrRef => Self::Text.admits(node) || Self::Ref.admits(node),
            Self::NonBlankText => text(&|text| !trim(text).is_empty()),
            Self::NonEmptyText => text(&|text| !text.is_empty()),
            Self::SizedText(least, most) => {
                text(&|text| (least..=most).contains(&text.chars().count()))
            }
            Self::Boolean => node.as_bool().is_some(),
            Self::One => node.as_f64() == Some(1.0),
            Self::Count(most) => node
                .as_f64()
                .is_some_and(|n| n.fract() == 0.0 && (1.0..=most.into()).contains(&n)),
            Self::OneOf(words) => text(&|text| words.contains(&text)),
            Self::Alias => text(&refs::is_alias),
            Self::EnvId => text(&refs::is_env_id),
            Self::FileId => text(&refs::is_file_id),
            Self::ExecId => text(&refs::is_exec_id),
            Self::AbsolutePath => text(&is_absolute),
            Self::Command => text(&|text| {
                is_absolute(text) && !trim(text).contains(|c| ";&|`$<>\"'\r\n\0".contains(c))
            }),
        }
    }
}

/// A POSIX, drive or UNC path: the host takes all three on any platform.
fn is_absolute(path: &str) -> bool {
    let is_share = |rest: &str| {
        rest.split('\\')
            .take(2)
            .filter(|part| !part.is_empty())
            .count()
            == 2
    };
    matches!(path.as_bytes(), [b'/', ..] | [b'A'..=b'Z' | b'a'..=b'z', b':', b'/' | b'\\', ..])
        || path.strip_prefix("\\\\").is_some_and(is_share)
}

/// Checks the values under one path of a file.
pub(super) struct Checker<'f> {
    pub faults: &'f mut Vec<Fault>,
    pub part: Part,
    pub field: String,
}

impl<'f> Checker<'f> {
    pub fn new(faults: &'f mut Vec<Fault>, part: Part, field: impl Into<String>) -> Self {
        Self {
            faults,
            part,
            field: field.into(),
        }
    }

    pub fn at(&mut self, key: &str) -> Checker<'_> {
        let dot = if self.field.is_empty() || key.starts_with('[') {
            ""
        } else {
            "."
        };
        Checker::new(
            self.faults,
            self.part,
            format!("{}{dot}{}", self.field, shorten(key, 80)),
        )
    }

    fn push(&mut self, span: Span, problem: impl FnOnce() -> Problem) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(Fault {
                part: self.part,
                field: self.field.clone(),
                span,
                problem: problem(),
            });
        }
    }

    pub fn value(&mut self, node: &Node, expected: Expected) -> bool {
        let is_valid = expected.admits(node);
        if !is_valid {
            self.push(node.span, || Problem::Invalid {
                expected,
                found: node.clone(),
            });
        }
        is_valid
    }

    /// The member's value, if it is there and as expected.
    pub fn optional<'n>(
        &mut self,
        object: &'n Node,
        key: &str,
        expected: Expected,
    ) -> Option<&'n Node> {
        object
            .get(key)
            .filter(|node| expected.admits(node) || self.at(key).value(node, expected))
    }

    pub fn required<'n>(
        &mut self,
        object: &'n Node,
        key: &str,
        expected: Expected,
    ) -> Option<&'n Node> {
        if object.get(key).is_none() {
            self.at(key)
                .push(object.span, || Problem::Missing(expected));
        }
        self.optional(object, key, expected)
    }

    pub fn list(&mut self, object: &Node, key: &str, list: Expected, each: Expected) {
        let items = self.optional(object, key, list).and_then(Node::as_array);
        for (index, item) in items.unwrap_or_default().iter().enumerate() {
            self.at(&format!("{key}[{index}]")).value(item, each);
        }
    }

    pub fn only_keys(&mut self, object: &Node, known: &'static [&'static str]) {
        for member in members(object)
            .into_iter()
            .filter(|member| !known.contains(&&*member.key))
        {
            let problem = || Problem::UnknownKey {
                key: member.key.clone(),
                value: member.node.clone(),
                known,
            };
            self.push(member.key_span, problem);
        }
    }
}
