//! Writes a draft to disk.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::draft::{Change, Draft, is_real};
use crate::atomic::{self, AtomicFile};
use crate::error::{Error, Result};

impl Draft {
    /// Every new file is on disk in full before the first takes its place, so a full disk
    /// changes nothing, and a kill leaves each file either old or new.
    pub fn commit(&self) -> Result<()> {
        let at = |path: &str| self.root.folder.join(path);
        let fail = |path: &str, cause: io::Error| {
            Error::at(&self.root.label, format!("cannot fix {path}: {cause}"))
        };
        let mut staged = Vec::new();
        for (_, change) in self
            .changes()
            .filter(|(_, change)| change.before != change.after)
        {
            let file =
                stage(&at(&change.from), change).map_err(|cause| fail(&change.from, cause))?;
            staged.extend(file.map(|file| (&change.from, file)));
        }
        for (path, file) in staged {
            file.commit().map_err(|cause| fail(path, cause))?;
        }
        for (to, change) in self.changes().filter(|(to, change)| **to != change.from) {
            atomic::rename(&at(&change.from), &at(to))
                .map_err(|cause| fail(&change.from, cause))?;
        }
        Ok(())
    }
}

/// Nothing if the file is fixed already, as part of a package that holds this one.
fn stage(path: &Path, change: &Change) -> io::Result<Option<AtomicFile>> {
    let current = (is_real(path) && path.is_file())
        .then(|| fs::read(path))
        .transpose()?;
    if current.as_ref() == Some(&change.after) {
        return Ok(None);
    }
    if current.as_ref() != Some(&change.before) {
        return Err(io::Error::other("it changed while it was being checked"));
    }
    let mut file = AtomicFile::create(path)?;
    file.write_all(&change.after)?;
    file.sync()?;
    Ok(Some(file))
}
