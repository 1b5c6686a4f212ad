//! Finds packages in a target and reads each one's files, once.

mod binary;
mod decode;
mod discover;
mod file;
mod ignore;
mod language;
mod load;
mod nested;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use binary::Binary;
pub use decode::{Encoding, decode};
pub use discover::{Discovery, Root, discover, is_package_folder, is_skill_file};
pub use file::SourceFile;
pub use ignore::{IgnoreProblem, Ignores, VETTRIGNORE, why_futile};
pub use language::Language;
pub use nested::Flawed;
use serde::{Deserialize, Serialize};

use crate::source::{Entry, EntryKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    Skill,
    Plugin,
    Plan,
    Config,
    #[value(skip)]
    Unknown,
}

/// Why the content rules did not read a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skip {
    Binary(Binary),
    Ignored,
    GitData,
    /// Only the start of the file was read.
    TooLarge {
        size: u64,
    },
    /// The package has more files or bytes than the limits allow; this is the first one left.
    PackageTooLarge,
    /// The package holds more text than is analysed.
    TooMuchText,
    LinkInside,
    LinkOutside {
        target: String,
    },
    BrokenLink {
        target: String,
    },
    Special,
    /// A skill file was given alone, and names this file or folder beside it.
    Beside,
    Unreadable(String),
    /// Only listed, with this reason: it is harmless, or a flaw of its archive tells the rest.
    Listed(&'static str),
}

impl Skip {
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Binary(binary) => binary.name(),
            Self::Ignored => "ignored",
            Self::GitData => "git data",
            Self::TooLarge { .. } => "too large",
            Self::PackageTooLarge | Self::TooMuchText => "package too large",
            Self::LinkInside | Self::LinkOutside { .. } | Self::BrokenLink { .. } => "symlink",
            Self::Special => "special file",
            Self::Beside => "not given",
            Self::Unreadable(_) => "unreadable",
            Self::Listed(reason) => reason,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Skipped {
    pub path: String,
    pub skip: Skip,
}

/// A skill, plugin, plan or config with its files. Paths are relative, with forward slashes.
pub struct Package<'r> {
    pub root: &'r Root,
    /// The text files that content rules read: ignored files are not among them.
    pub files: Vec<Rc<SourceFile>>,
    pub skipped: Vec<Skipped>,
    /// Of the archive that the package came in, and of those inside it.
    pub flaws: Vec<Flawed>,
    pub ignore_problems: Vec<IgnoreProblem>,
    pub sha256: String,
    file_limit: u64,
    by_path: RefCell<HashMap<String, Rc<SourceFile>>>,
    /// The entries of each folder that the load went through, which spares asking the disk again.
    listings: HashMap<String, Vec<Entry>>,
}

impl Package<'_> {
    pub fn kind(&self) -> Kind {
        self.root.kind
    }

    /// The one file of a plan, a config or a single-file target.
    pub fn single_file(&self) -> Option<Rc<SourceFile>> {
        self.file(&self.root.file.as_ref()?.to_string_lossy())
    }

    /// A regular file as the host would find it: ignored or not, through links that stay inside.
    pub fn file(&self, path: &str) -> Option<Rc<SourceFile>> {
        if let Some(file) = self.by_path.borrow().get(path) {
            return Some(Rc::clone(file));
        }
        let real = self.resolve(path)?;
        let tree = &self.root.tree;
        if tree.kind(&real)? != EntryKind::File {
            return None;
        }
        let (bytes, size) = tree.read(&real, self.file_limit).ok()?;
        let file = Rc::new(SourceFile::new(path.to_owned(), bytes, size));
        self.by_path
            .borrow_mut()
            .insert(path.to_owned(), Rc::clone(&file));
        Some(file)
    }

    /// Where `path` really is in the tree, if it exists and stays inside the package.
    pub fn resolve(&self, path: &str) -> Option<PathBuf> {
        if path.is_empty() && self.root.file.is_none() {
            return Some(self.root.folder.clone());
        }
        let is_plain = |kind| matches!(kind, EntryKind::File | EntryKind::Folder);
        if self.listed_kind(path).is_some_and(is_plain) {
            return Some(self.root.folder.join(path));
        }
        let real = self.root.tree.resolve(&self.root.folder.join(path))?;
        let inside = match &self.root.file {
            Some(name) => real == self.root.folder.join(name),
            None => real.starts_with(&self.root.folder),
        };
        inside.then_some(real)
    }

    fn listed_kind(&self, path: &str) -> Option<EntryKind> {
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
        let entries = self
            .listings
            .get(folder)
            .filter(|_| !path.starts_with('/'))?;
        let at = entries
            .binary_search_by(|entry| entry.name.as_os_str().cmp(name.as_ref()))
            .ok()?;
        Some(entries[at].kind)
    }

    /// Whether `path` is a file or folder of the package, ignored or not.
    pub fn exists(&self, path: &str) -> bool {
        self.resolve(path).is_some() || self.by_path.borrow().contains_key(path)
    }

    /// What is at `path` itself: a link is not followed.
    pub fn entry_kind(&self, path: &str) -> Option<EntryKind> {
        self.root.tree.kind(&self.root.folder.join(path))
    }

    /// The names in a folder of the package, ignored or not. The root is `""`.
    pub fn list(&self, folder: &str) -> Vec<(String, EntryKind)> {
        if let Some(name) = &self.root.file {
            let only = (name.to_string_lossy().into_owned(), EntryKind::File);
            return folder.is_empty().then_some(only).into_iter().collect();
        }
        let listed = self.listings.get(folder).cloned();
        let entries = listed.or_else(|| self.root.tree.list(&self.resolve(folder)?).ok());
        entries
            .into_iter()
            .flatten()
            .map(|entry| (entry.name.to_string_lossy().into_owned(), entry.kind))
            .collect()
    }
}

/// A relative path as reports show it.
fn slashed(path: &Path) -> String {
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}
