//! The disk as it would be after some edits, so that fixes can be tried before any is written.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{Entry, EntryKind, Tree};

/// New contents by real path; nothing where a file has moved away.
#[derive(Debug, Default)]
pub struct Overlay(pub BTreeMap<PathBuf, Option<Vec<u8>>>);

impl Overlay {
    pub(super) fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let mut entries = Tree::Disk.list(folder)?;
        entries.retain(|entry| !self.0.contains_key(&folder.join(&entry.name)));
        let here = self
            .0
            .iter()
            .filter(|(path, bytes)| bytes.is_some() && path.parent() == Some(folder));
        entries.extend(here.filter_map(|(path, _)| {
            Some(Entry {
                name: path.file_name()?.to_owned(),
                kind: EntryKind::File,
            })
        }));
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }

    pub(super) fn kind(&self, path: &Path) -> Option<EntryKind> {
        match self.0.get(path) {
            Some(bytes) => bytes.as_ref().map(|_| EntryKind::File),
            None => Tree::Disk.kind(path),
        }
    }

    pub(super) fn read(&self, path: &Path, limit: u64) -> io::Result<(Vec<u8>, u64)> {
        match self.0.get(path) {
            Some(Some(bytes)) => {
                let size = bytes.len() as u64;
                Ok((bytes[..size.min(limit) as usize].to_vec(), size))
            }
            Some(None) => Err(io::ErrorKind::NotFound.into()),
            None => Tree::Disk.read(path, limit),
        }
    }

    pub(super) fn resolve(&self, path: &Path) -> Option<PathBuf> {
        let real = match self.0.get_key_value(path) {
            Some((real, _)) => real.clone(),
            None => Tree::Disk.resolve(path)?,
        };
        self.kind(&real).map(|_| real)
    }
}
