//! Why the host refuses a plugin. Both verdicts follow from these, so each refusal has a place.

use super::{RangeFlaw, Unusable};
use crate::parse::Node;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stops {
    /// The plugin neither loads nor installs.
    Load,
    Install,
    /// One entry is skipped; the others load and install.
    Entry,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub stops: Stops,
    pub file: String,
    pub span: Option<Span>,
    pub problem: Problem,
}

#[derive(Clone, Debug)]
pub enum Problem {
    NoManifest,
    /// A manifest or `package.json` that the host will not open.
    Unusable(Unusable),
    Encoding(&'static str),
    Syntax(String),
    /// `found` is nothing for a field that is absent.
    Field {
        path: String,
        expected: Expected,
        found: Option<Node>,
    },
    UnknownKey {
        path: String,
        key: String,
        known: &'static [&'static str],
    },
    Repeated {
        path: String,
        value: String,
    },
    ReservedId(String),
    UnsafeId(String),
    /// Nothing declares an entry, and the host finds none.
    NoEntry,
    /// Nothing declares an entry, and the host falls back to this file.
    Undeclared {
        fallback: String,
    },
    EntryMissing {
        written: String,
    },
    EntryUnusable {
        written: String,
        why: Unusable,
    },
    NotBuilt {
        written: String,
    },
    SameStem {
        written: String,
        other: String,
    },
    RuntimeCount {
        runtime: usize,
        sources: usize,
    },
    RuntimeSetupAlone,
    WorldWritable {
        path: String,
    },
    ForeignOwner {
        path: String,
        owner: u32,
    },
    HostTooOld {
        floor: String,
        host: String,
    },
    ApiUnsatisfied {
        range: String,
        host: String,
        flaw: Option<RangeFlaw>,
    },
}

/// What the host takes in a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Object,
    List,
    Text,
    ListOf {
        min: usize,
        max: usize,
    },
    MapOf {
        max: usize,
    },
    OneOf(&'static [&'static str]),
    NoneOf(&'static [&'static str]),
    /// One line of at most this many characters.
    Line {
        max: usize,
    },
    Integer {
        min: u32,
        max: u32,
    },
    RelativePath,
    FileInside {
        suffix: &'static str,
    },
    CapabilityId,
    LocalId {
        max: usize,
    },
    ThemeOwner,
    UiEntry,
    UiStyle,
    VersionFloor,
}

#[derive(Default)]
pub(super) struct Faults(pub Vec<Fault>);

impl Faults {
    pub fn add(&mut self, stops: Stops, file: &str, span: Option<Span>, problem: Problem) {
        self.0.push(Fault {
            stops,
            file: file.to_owned(),
            span,
            problem,
        });
    }
}

impl Problem {
    pub(super) fn field(path: impl Into<String>, expected: Expected, found: Option<&Node>) -> Self {
        Self::Field {
            path: path.into(),
            expected,
            found: found.cloned(),
        }
    }
}
