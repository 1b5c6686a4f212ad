//! One view of files, whether they are on disk or unpacked in memory.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::Flaws;

const MAX_LINK_HOPS: usize = 40;

#[derive(Debug)]
pub enum Tree {
    Disk,
    Memory(MemoryTree),
    Edited(super::Overlay),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
    Link,
    /// A FIFO, socket or device. Opening one can block for ever.
    Special,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: OsString,
    pub kind: EntryKind,
}

#[derive(Clone, Debug)]
pub enum MemoryNode {
    File(Vec<u8>),
    Link(PathBuf),
    Special,
    Folder,
}

/// Nodes by the folder that holds them; the root is the empty path.
#[derive(Debug, Default)]
pub struct MemoryTree {
    folders: BTreeMap<PathBuf, BTreeMap<OsString, MemoryNode>>,
    pub(super) flaws: Flaws,
}

impl MemoryTree {
    /// Adds a node and any missing folders above it. `path` is relative and has no `..`.
    pub fn insert(&mut self, path: &Path, node: MemoryNode) {
        let mut node = Some(node);
        for path in path.ancestors() {
            let (Some(parent), Some(name)) = (path.parent(), path.file_name()) else {
                break;
            };
            let folder = self.folders.entry(parent.to_owned()).or_default();
            match node.take() {
                Some(node) => drop(folder.insert(name.to_owned(), node)),
                None if folder.contains_key(name) => break,
                None => drop(folder.insert(name.to_owned(), MemoryNode::Folder)),
            }
        }
    }

    pub fn get(&self, path: &Path) -> Option<&MemoryNode> {
        match (path.parent(), path.file_name()) {
            (Some(parent), Some(name)) => self.folders.get(parent)?.get(name),
            _ => Some(&MemoryNode::Folder),
        }
    }

    fn resolve(&self, path: &Path, hops: &mut usize) -> Option<PathBuf> {
        let mut real = PathBuf::new();
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => real.pop().then_some(())?,
                Component::Normal(name) => {
                    if let MemoryNode::Link(target) = self.get(&real.join(name))? {
                        *hops = hops.checked_sub(1)?;
                        real = self.resolve(&real.join(target), hops)?;
                    } else {
                        real.push(name);
                    }
                }
                Component::RootDir | Component::Prefix(_) => return None,
            }
        }
        Some(real)
    }
}

impl MemoryNode {
    fn kind(&self) -> EntryKind {
        match self {
            Self::File(_) => EntryKind::File,
            Self::Link(_) => EntryKind::Link,
            Self::Special => EntryKind::Special,
            Self::Folder => EntryKind::Folder,
        }
    }
}

fn kind_of(file_type: fs::FileType) -> EntryKind {
    if file_type.is_file() {
        EntryKind::File
    } else if file_type.is_dir() {
        EntryKind::Folder
    } else if file_type.is_symlink() {
        EntryKind::Link
    } else {
        EntryKind::Special
    }
}

impl Tree {
    /// A folder's entries, sorted by name.
    pub fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        match self {
            Self::Disk => {
                let mut entries = Vec::new();
                for entry in fs::read_dir(folder)? {
                    let entry = entry?;
                    let kind = kind_of(entry.file_type()?);
                    entries.push(Entry {
                        name: entry.file_name(),
                        kind,
                    });
                }
                entries.sort_by(|a, b| a.name.cmp(&b.name));
                Ok(entries)
            }
            Self::Edited(overlay) => overlay.list(folder),
            Self::Memory(tree) => Ok(tree
                .folders
                .get(folder)
                .into_iter()
                .flatten()
                .map(|(name, node)| Entry {
                    name: name.clone(),
                    kind: node.kind(),
                })
                .collect()),
        }
    }

    /// What is at `path`, without following a final link.
    pub fn kind(&self, path: &Path) -> Option<EntryKind> {
        match self {
            Self::Disk => Some(kind_of(fs::symlink_metadata(path).ok()?.file_type())),
            Self::Edited(overlay) => overlay.kind(path),
            Self::Memory(tree) => tree.get(path).map(MemoryNode::kind),
        }
    }

    /// The first `limit` bytes of a regular file, and its whole size.
    pub fn read(&self, path: &Path, limit: u64) -> io::Result<(Vec<u8>, u64)> {
        match self {
            Self::Disk => {
                let file = fs::File::open(path)?;
                let size = file.metadata()?.len();
                let mut bytes = Vec::with_capacity(size.min(limit) as usize);
                file.take(size.min(limit)).read_to_end(&mut bytes)?;
                Ok((bytes, size))
            }
            Self::Edited(overlay) => overlay.read(path, limit),
            Self::Memory(tree) => match tree.get(path) {
                Some(MemoryNode::File(bytes)) => {
                    let size = bytes.len() as u64;
                    Ok((bytes[..size.min(limit) as usize].to_vec(), size))
                }
                _ => Err(io::ErrorKind::NotFound.into()),
            },
        }
    }

    pub fn link_target(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Disk | Self::Edited(_) => fs::read_link(path).ok(),
            Self::Memory(tree) => match tree.get(path)? {
                MemoryNode::Link(target) => Some(target.clone()),
                _ => None,
            },
        }
    }

    /// `path` with its links and `..` resolved; nothing if it is missing or loops.
    pub fn resolve(&self, path: &Path) -> Option<PathBuf> {
        match self {
            Self::Disk => path.canonicalize().ok(),
            Self::Edited(overlay) => overlay.resolve(path),
            Self::Memory(tree) => tree.resolve(path, &mut { MAX_LINK_HOPS }),
        }
    }

    /// What was wrong with the archive or repository that the files came from.
    pub fn flaws(&self) -> Option<&Flaws> {
        match self {
            Self::Disk | Self::Edited(_) => None,
            Self::Memory(tree) => Some(&tree.flaws),
        }
    }

    /// Owner, mode and link count, which only files on disk have.
    pub fn metadata(&self, path: &Path) -> Option<fs::Metadata> {
        match self {
            Self::Disk | Self::Edited(_) => fs::symlink_metadata(path).ok(),
            Self::Memory(_) => None,
        }
    }
}
