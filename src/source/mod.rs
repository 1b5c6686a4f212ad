//! Turns what the user names into a tree of files.

pub mod archive;
mod clawhub;
mod fence;
mod fetch;
mod flaw;
mod git;
pub mod installed;
mod locator;
mod net;
mod npm;
mod overlay;
mod packed;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use fence::Fence;
pub use fetch::Fetcher;
pub use flaw::{Flaw, Flaws};
pub use locator::Locator;
pub use overlay::Overlay;
pub use packed::open_path;
pub use tree::{Entry, EntryKind, MemoryNode, MemoryTree, Tree};

use crate::error::{Error, Result};

/// One thing to scan.
#[derive(Clone, Debug)]
pub struct Target {
    /// The target as the user wrote it; package paths in the report start with it.
    pub label: String,
    pub tree: Arc<Tree>,
    /// The file or folder in `tree` to start from.
    pub path: PathBuf,
    /// The folder name that the package would get, where `path` does not tell.
    pub name: Option<String>,
    /// What the registry that served it says, when it has flagged it.
    pub moderation: Option<String>,
    /// The exact release or commit, where the label leaves it open.
    pub resolved: Option<String>,
}

impl Target {
    pub fn local(path: &Path) -> Result<Self> {
        let real = path
            .canonicalize()
            .map_err(|cause| Error::at(path.display(), cause))?;
        Ok(Self {
            label: path.to_string_lossy().into_owned(),
            tree: Arc::new(Tree::Disk),
            path: real,
            name: None,
            moderation: None,
            resolved: None,
        })
    }

    pub fn in_memory(label: &str, name: &str, tree: MemoryTree) -> Self {
        Self {
            label: label.to_owned(),
            tree: Arc::new(Tree::Memory(tree)),
            path: PathBuf::new(),
            name: Some(name.to_owned()),
            moderation: None,
            resolved: None,
        }
    }

    /// Whether the package with this path in the report is one of this target's.
    pub fn holds(&self, package_path: &str) -> bool {
        Path::new(package_path).starts_with(&self.label)
    }

    /// Only `folder` of a target in memory.
    fn narrowed(mut self, folder: &str) -> Result<Self> {
        self.path = folder.into();
        let is_flawed = self
            .tree
            .flaws()
            .is_some_and(|flaws| !flaws.whole.is_empty());
        match self.tree.kind(&self.path) {
            Some(EntryKind::Folder) => Ok(self),
            _ if is_flawed => Err(Error::new(format!(
                "the folder `{folder}` is missing, or lies past a limit"
            ))),
            _ => Err(Error::new(format!("there is no folder `{folder}` in it"))),
        }
    }
}
