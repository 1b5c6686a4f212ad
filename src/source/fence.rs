//! The folders that may be scanned when an agent, not a person, chooses the path.

use std::env;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

pub struct Fence {
    roots: Vec<PathBuf>,
}

impl Fence {
    pub fn new(allow_working_folder: bool) -> Self {
        let in_home = |name| Some(env::home_dir()?.join(name));
        let roots = [
            Some(env::temp_dir()),
            in_home(".openclaw"),
            in_home("Downloads"),
            super::installed::state_folder(),
            env::current_dir().ok().filter(|_| allow_working_folder),
        ];
        let mut real: Vec<_> = roots
            .into_iter()
            .filter_map(|root| root?.canonicalize().ok())
            .collect();
        real.sort();
        real.dedup();
        Self { roots: real }
    }

    /// A missing path is judged by the folder above it, so the answer never tells what exists outside.
    pub fn check(&self, path: &Path) -> Result<()> {
        let absolute = std::path::absolute(path).unwrap_or_default();
        let real = absolute
            .ancestors()
            .find_map(|above| above.canonicalize().ok());
        if real.is_some_and(|real| self.roots.iter().any(|root| real.starts_with(root))) {
            return Ok(());
        }
        let roots: Vec<_> = self
            .roots
            .iter()
            .map(|root| root.to_string_lossy())
            .collect();
        Err(Error::at(
            path.display(),
            format!("outside the allowed roots ({})", roots.join(", ")),
        ))
    }
}
