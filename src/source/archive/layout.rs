//! Gives every entry a path of its own inside the root, whatever name it claims.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::{Flaw, Flaws, Member, MemoryNode, links};
use crate::source::MemoryTree;

/// Where the content of an entry outside the package is put, so that it is still scanned.
const OUTSIDE: &str = "(outside)";
/// The macOS archiver puts this beside the folder that it packs.
const MACOS_FOLDER: &str = "__MACOSX";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    AsWritten,
    /// One folder that wraps everything becomes the root, as it does in an install.
    Unwrapped,
    /// npm takes the first folder off each name, whatever it is, so several folders merge.
    Npm,
}

#[derive(Debug)]
pub struct Unpacked {
    /// No two have the same path, and none lies below a file or link.
    pub nodes: Vec<(String, MemoryNode)>,
    pub flaws: Flaws,
    /// The name of the wrapping folder that was taken off.
    pub wrapper: Option<String>,
}

impl Unpacked {
    pub fn into_tree(self) -> MemoryTree {
        let mut tree = MemoryTree::default();
        for (path, node) in self.nodes {
            tree.insert(Path::new(&path), node);
        }
        tree.flaws = self.flaws;
        tree
    }
}

/// A backslash counts as a separator, because it is one on Windows.
fn parts(name: &str) -> impl Iterator<Item = &str> {
    name.split(['/', '\\'])
}

pub(super) fn is_absolute(name: &str) -> bool {
    matches!(name.as_bytes(), [b'/' | b'\\', ..] | [b'a'..=b'z' | b'A'..=b'Z', b':', b'/' | b'\\', ..])
}

/// Any `..` counts: after a link, even `a/../b` can land anywhere.
pub(super) fn escapes(name: &str) -> bool {
    is_absolute(name) || parts(name).any(|part| part == "..")
}

/// The name as a plain relative path. Unpackers written in C stop reading it at a NUL.
pub fn tidy(name: &str) -> String {
    let name = name.split('\0').next().unwrap_or_default();
    let kept: Vec<_> = parts(name)
        .filter(|part| !matches!(*part, "" | "." | ".."))
        .collect();
    kept.join("/")
}

struct Placed {
    path: String,
    node: MemoryNode,
    /// The name as written, if it escapes.
    escaping: Option<String>,
}

pub(super) fn arrange(
    members: Vec<Member>,
    mut flaws: Flaws,
    layout: Layout,
    max_folders: usize,
) -> Unpacked {
    let place = |Member { name, node }| Placed {
        path: match name.split_once('/') {
            _ if layout != Layout::Npm || escapes(&name) => tidy(&name),
            Some((_, below)) => tidy(below),
            None if matches!(node, MemoryNode::Folder) => String::new(),
            None => tidy(&format!("{OUTSIDE}/{name}")),
        },
        escaping: escapes(&name).then_some(name),
        node,
    };
    let mut entries: Vec<Placed> = members.into_iter().map(place).collect();
    let wrapper = find_wrapper(&entries).filter(|_| layout == Layout::Unwrapped);
    for entry in &mut entries {
        if entry.escaping.is_some() {
            entry.path = tidy(&format!("{OUTSIDE}/{}", entry.path));
        } else if let Some(wrapper) = &wrapper
            && top(&entry.path) == wrapper
        {
            entry.path = tidy(&entry.path[wrapper.len()..]);
        }
        if entry.path.is_empty() && !matches!(entry.node, MemoryNode::Folder) {
            entry.path = "(unnamed)".to_owned();
        }
    }
    entries.retain(|entry| !entry.path.is_empty());
    let folders = keep_within_folders(&mut entries, max_folders, &mut flaws);
    separate_duplicates(&mut entries, &folders, &mut flaws);

    let mut nodes = Vec::with_capacity(entries.len());
    for entry in entries {
        if let Some(name) = entry.escaping {
            let flaw = Flaw::Escapes { name };
            flaws.note(flaw.clone());
            flaws.entries.push((PathBuf::from(&entry.path), flaw));
        }
        nodes.push((entry.path, entry.node));
    }
    links::disarm(&mut nodes, &mut flaws);
    flaws.entries.sort_by(|a, b| a.0.cmp(&b.0));
    Unpacked {
        nodes,
        flaws,
        wrapper,
    }
}

fn top(path: &str) -> &str {
    path.split('/').next().unwrap_or_default()
}

fn find_wrapper(entries: &[Placed]) -> Option<String> {
    let mut inside = entries
        .iter()
        .filter(|entry| entry.escaping.is_none() && !["", MACOS_FOLDER].contains(&top(&entry.path)))
        .peekable();
    let wrapper = top(&inside.peek()?.path);
    let is_wrapped = |entry: &Placed| {
        top(&entry.path) == wrapper
            && (entry.path != wrapper || matches!(entry.node, MemoryNode::Folder))
    };
    // A dot-folder such as `.claude-plugin` is part of a package, never its wrapping.
    (inside.all(is_wrapped) && !wrapper.starts_with('.')).then(|| wrapper.to_owned())
}

/// Every folder, stated or implied. Entries that would imply too many are dropped.
fn keep_within_folders(
    entries: &mut Vec<Placed>,
    max_folders: usize,
    flaws: &mut Flaws,
) -> HashSet<String> {
    let mut folders = HashSet::new();
    entries.retain(|entry| {
        let path = entry.path.as_str();
        let own = matches!(entry.node, MemoryNode::Folder).then_some(path);
        let above = path.rmatch_indices('/').map(|(at, _)| &path[..at]);
        let is_new = |folder: &&str| !folders.contains(*folder);
        let new: Vec<_> = own.into_iter().chain(above).take_while(is_new).collect();
        let fits = folders.len() + new.len() <= max_folders;
        if fits {
            folders.extend(new.into_iter().map(str::to_owned));
        } else {
            let cause = format!("has more than the limit of {max_folders} folders");
            flaws.note(Flaw::OverLimit(cause));
        }
        fits
    });
    folders
}

/// The last entry of a name keeps it, as it would on disk. Each earlier one moves into a
/// `(copy N)` folder beside it, where its file name still says how to read it.
fn separate_duplicates(entries: &mut [Placed], folders: &HashSet<String>, flaws: &mut Flaws) {
    let is_leaf = |entry: &Placed| !matches!(entry.node, MemoryNode::Folder);
    let mut last = HashMap::new();
    for (index, entry) in entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| is_leaf(entry))
    {
        last.insert(entry.path.clone(), index);
    }
    let mut folded: HashMap<String, String> = HashMap::new();
    let mut copies = 0;
    for (index, entry) in entries
        .iter_mut()
        .enumerate()
        .filter(|(_, entry)| is_leaf(entry))
    {
        let path = entry.path.clone();
        if last.get(&path) == Some(&index) && !folders.contains(&path) {
            let key = path.nfc().flat_map(char::to_lowercase).collect();
            let other = folded.entry(key).or_insert_with(|| path.clone());
            if *other != path {
                let other = other.clone();
                flaws.entries.push((path.into(), Flaw::CaseClash { other }));
            }
            continue;
        }
        let (above, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
        let folder = loop {
            copies += 1;
            let folder = format!("{above}(copy {copies})");
            if !last.contains_key(&folder) && !folders.contains(&folder) {
                break folder;
            }
        };
        entry.path = format!("{folder}/{name}");
        let copy = format!("(copy {copies})/{name}");
        flaws.entries.push((path.into(), Flaw::Duplicate { copy }));
    }
}
