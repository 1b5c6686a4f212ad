//! YAML 1.2 as the host's parser (npm `yaml`) reads it.
//!
//! General YAML crates differ from it on just the input that decides whether a skill loads:
//! indentation inside brackets, tabs, alias limits, and the line on which an error falls, which
//! steers the host's repair. `scripts/compare_frontmatter.py` holds this parser to the real one.

mod anchors;
mod block;
mod cursor;
mod flow;
mod scalar;

use anchors::Anchors;
use cursor::Cursor;
pub(super) use scalar::Header;

use crate::parse::Node;
use crate::span::Span;

/// The host's parser runs out of stack between here and 1,000 levels.
pub const MAX_DEPTH: usize = 800;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// `key: text: more`.
    NestedMapping,
    DuplicateKey {
        first: Span,
    },
    LongKey,
    MissingColon,
    MissingComma,
    Tab,
    Indentation,
    UnclosedQuote,
    UnclosedBracket,
    /// A line between brackets is indented no deeper than their key.
    ShallowBracketLine,
    Escape,
    /// More text after a quoted or bracketed value has ended.
    TrailingText,
    /// A value starts with a character that YAML keeps for itself.
    Indicator,
    UnknownAlias,
    TooManyAliases,
    TooDeep,
    SecondDocument,
    NotMapping,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct YamlError {
    pub fault: Fault,
    pub span: Span,
    /// The top-level key that was being read.
    pub key: Option<Span>,
    /// Where the host places the error: for an unclosed value, its end.
    pub(super) host_offset: usize,
}

type Parsed<T> = Result<T, YamlError>;

struct Parser<'t> {
    cursor: Cursor<'t>,
    anchors: Anchors,
    depth: usize,
    top_key: Option<Span>,
    /// The offsets of the top-level keys whose line is taken as text.
    repaired: &'t [usize],
    /// The host resolves aliases last, so any syntax error comes before this one.
    alias_error: Option<YamlError>,
}

/// Parses `block` of `text`. Spans are offsets in `text`.
pub(super) fn parse(text: &str, block: Span, repaired: &[usize]) -> Parsed<Node> {
    let mut parser = Parser {
        cursor: Cursor::new(text, block),
        anchors: Anchors::default(),
        depth: 0,
        top_key: None,
        repaired,
        alias_error: None,
    };
    let root = parser.document()?;
    if root.as_object().is_none() {
        parser.top_key = None;
        return Err(parser.error(Fault::NotMapping, root.span));
    }
    parser.alias_error.map_or(Ok(root), Err)
}

impl Parser<'_> {
    fn error(&self, fault: Fault, span: Span) -> YamlError {
        YamlError {
            fault,
            span,
            key: self.top_key,
            host_offset: span.start,
        }
    }

    /// An error that covers the rest of the line.
    fn error_here(&self, fault: Fault) -> YamlError {
        self.error(fault, Span::new(self.cursor.at, self.cursor.line_end()))
    }

    /// An error shown at `opener`, which the host notices only where the cursor now is.
    fn unclosed(&self, fault: Fault, opener: Span) -> YamlError {
        YamlError {
            host_offset: self.cursor.at,
            ..self.error(fault, opener)
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Parsed<Node>) -> Parsed<Node> {
        if self.depth == MAX_DEPTH {
            return Err(self.error_here(Fault::TooDeep));
        }
        self.depth += 1;
        let node = read(self);
        self.depth -= 1;
        node
    }
}
