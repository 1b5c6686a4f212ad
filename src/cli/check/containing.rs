//! `check --containing`: from changed files to their packages.
//!
//! The search starts at the working folder, as `check .` does, so the same settings apply and
//! an excluded package stays excluded.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::job::path_of;
use crate::error::{Error, Result};
use crate::package::{Kind, Root, is_package_folder};

pub(super) struct Changed {
    /// Where to search for packages.
    pub starts: Vec<PathBuf>,
    /// Each changed file, and every folder above one.
    touched: HashSet<PathBuf>,
    files: HashSet<PathBuf>,
}

impl Changed {
    pub fn new(paths: &[PathBuf]) -> Result<Self> {
        let here = Path::new(".").canonicalize();
        let here = here.map_err(|cause| Error::at("the working folder", cause))?;
        let files: HashSet<_> = paths
            .iter()
            .filter_map(|path| real(&here.join(path)))
            .collect();
        let mut starts = BTreeSet::new();
        for file in &files {
            let place = package_above(file).unwrap_or(file);
            if place.starts_with(&here) {
                starts.insert(PathBuf::from("."));
            } else if place.exists() {
                starts.insert(place.to_owned());
            }
        }
        Ok(Self {
            starts: starts.into_iter().collect(),
            touched: files
                .iter()
                .flat_map(|file| file.ancestors())
                .map(Path::to_owned)
                .collect(),
            files,
        })
    }

    /// Whether the package holds a changed file, or lies in a folder that was named.
    pub fn touches(&self, root: &Root) -> bool {
        let path = path_of(root);
        root.kind != Kind::Unknown
            && (self.touched.contains(&path)
                || path.ancestors().any(|folder| self.files.contains(folder)))
    }
}

/// `path` below its real folder. The file may be a link, and it or its folder may be deleted.
fn real(path: &Path) -> Option<PathBuf> {
    let mut folders = path.ancestors().filter(|folder| folder.is_dir());
    let folder = folders.next()?;
    Some(
        folder
            .canonicalize()
            .ok()?
            .join(path.strip_prefix(folder).ok()?),
    )
}

/// The outermost package within the repository, since what lies inside one ships with it.
/// Outside a repository, the nearest.
fn package_above(file: &Path) -> Option<&Path> {
    let is_package = |folder: &&Path| is_package_folder(folder);
    match file
        .ancestors()
        .position(|folder| folder.join(".git").exists())
    {
        Some(top) => file.ancestors().take(top + 1).filter(is_package).last(),
        None => file.ancestors().find(is_package),
    }
}
