//! The library's one operation: options in, reports out.

use std::path::Path;

use crate::error::Error;
use crate::model::{Kind, PackageReport};
use crate::scan::Scan;
use crate::settings::{Settings, Trust};
use crate::source::open_path;

/// How to scan. No settings file is read.
#[derive(Clone, Debug)]
pub struct Options(Settings);

impl Options {
    /// For someone else's work: nothing in it can turn a check off.
    pub fn vet() -> Self {
        Self(Settings::default())
    }

    /// For your own work: its ignore files and suppression comments count.
    pub fn check() -> Self {
        Self(Settings {
            trust: Trust::Author,
            ..Settings::default()
        })
    }

    /// Takes the path as one package of this kind, however broken.
    #[must_use]
    pub fn kind(mut self, kind: Kind) -> Self {
        self.0.kind = Some(kind);
        self
    }

    /// Uses at most this many threads, not one for each core.
    #[must_use]
    pub fn jobs(mut self, jobs: usize) -> Self {
        self.0.jobs = Some(jobs);
        self
    }
}

/// Reports on each package in a folder, file or archive, in path order.
///
/// # Errors
///
/// When the path cannot be opened, or is a damaged archive. A fault within a package is a finding instead.
pub fn scan(path: impl AsRef<Path>, options: &Options) -> Result<Vec<PackageReport>, Error> {
    let target = open_path(path.as_ref(), &options.0.limits)?;
    target.damage().map_or(Ok(()), Err)?;
    let mut scan = Scan::discover(&[target], &options.0);
    scan.failures.pop().map_or_else(|| scan.collect(), Err)
}
