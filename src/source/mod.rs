//! Turns what the user names into a tree of files.

pub mod archive;
mod flaw;
mod overlay;
mod packed;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use flaw::{Flaw, Flaws};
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
        })
    }

    pub fn in_memory(label: &str, name: &str, tree: MemoryTree) -> Self {
        Self {
            label: label.to_owned(),
            tree: Arc::new(Tree::Memory(tree)),
            path: PathBuf::new(),
            name: Some(name.to_owned()),
        }
    }
}
