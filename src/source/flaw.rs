//! What went wrong, or looked wrong, while an archive or a repository was unpacked.

use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The entry's name, as written, points outside the folder that it is unpacked into.
    Escapes {
        name: String,
    },
    LinkEscapes {
        target: String,
    },
    /// Another entry has this name; `copy` is where it went, relative to the root.
    Duplicate {
        copy: String,
    },
    CaseClash {
        other: String,
    },
    Submodule,
    LfsPointer,
    /// A git attribute has a checkout write other bytes than the repository holds.
    Reencoded,
    Locked {
        count: usize,
        first: String,
    },
    /// Some of the archive could not be read. Both texts follow "The archive".
    Damaged(String),
    OverLimit(String),
}

impl Flaw {
    /// Why the content of the flaw's path is missing from the tree, if it is.
    pub fn unread_because(&self) -> Option<&'static str> {
        match self {
            Self::Escapes { .. } | Self::Duplicate { .. } | Self::CaseClash { .. } => None,
            Self::LinkEscapes { .. } => Some("symlink"),
            Self::Submodule => Some("submodule"),
            Self::LfsPointer => Some("kept in Git LFS"),
            Self::Reencoded => Some("re-encoded on checkout"),
            Self::Locked { .. } => Some("locked archive"),
            Self::Damaged(_) => Some("damaged archive"),
            Self::OverLimit(_) => Some("archive too large"),
        }
    }
}

/// The flaws of one archive.
#[derive(Debug, Default)]
pub struct Flaws {
    /// Those that touch every package in the archive: at most one of each kind.
    pub whole: Vec<Flaw>,
    /// Sorted by path.
    pub entries: Vec<(PathBuf, Flaw)>,
}

impl Flaws {
    /// Keeps the first flaw of each kind, since one cause tends to hit every later entry.
    pub(super) fn note(&mut self, flaw: Flaw) {
        let kind = std::mem::discriminant(&flaw);
        let mut known = self.whole.iter_mut();
        match known.find(|known| std::mem::discriminant(*known) == kind) {
            Some(Flaw::Locked { count, .. }) => *count += 1,
            Some(_) => {}
            None => self.whole.push(flaw),
        }
    }

    /// The flaws of `path` and of the entries below it.
    pub fn below<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a (PathBuf, Flaw)> {
        let start = self.entries.partition_point(|(other, _)| **other < *path);
        let rest = self.entries[start..].iter();
        rest.take_while(move |(other, _)| other.starts_with(path))
    }
}
