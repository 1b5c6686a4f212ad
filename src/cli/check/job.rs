//! Sorts the paths of one `check` by the settings file that applies to each.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::{containing, note};
use crate::cli::complain;
use crate::cli::options::ScanOptions;
use crate::error::{Error, Result};
use crate::package::Root;
use crate::scan::Scan;
use crate::settings::file::FILE_NAME;
use crate::settings::{Settings, Trust};
use crate::source::{Tree, open_path};

/// The packages that share one set of settings.
pub(super) struct Job {
    pub settings: Settings,
    pub roots: Vec<Root>,
    /// The folders that were searched in full.
    searched: Vec<PathBuf>,
}

pub(super) struct Jobs {
    pub all: Vec<Job>,
    /// False if some path could not be opened. It does not stop the others.
    pub is_whole: bool,
}

impl Jobs {
    pub fn find(paths: &[PathBuf], are_changed_files: bool, options: &ScanOptions) -> Result<Self> {
        let changed = are_changed_files
            .then(|| containing::Changed::new(paths))
            .transpose()?;
        let starts = changed.as_ref().map_or(paths, |changed| &changed.starts);
        let mut by_file: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for path in starts {
            let file = options.config.locate(Trust::Author, Some(path));
            by_file.entry(file).or_default().push(path);
        }

        let (mut all, mut failures) = (Vec::new(), Vec::new());
        for (file, paths) in by_file {
            let settings =
                options.settings(Trust::Author, paths.first().map(|path| path.as_path()))?;
            let mut targets = Vec::new();
            for path in paths {
                match open_path(path, &settings.limits) {
                    Ok(target) => targets.push(target),
                    Err(error) => failures.push(error),
                }
            }
            let scan = Scan::discover(&targets, &settings);
            let mut roots = scan.roots;
            failures.extend(scan.failures);
            let mut searched = Vec::new();
            match &changed {
                Some(changed) => roots.retain(|root| changed.touches(root)),
                None => searched.extend(targets.into_iter().map(|target| target.path)),
            }
            if options.config.is_searching() {
                mention_unread_settings(&roots, file.as_deref());
            }
            all.push(Job {
                settings,
                roots,
                searched,
            });
        }

        if !are_changed_files && all.iter().all(|job| job.roots.is_empty()) {
            let last = failures.pop().unwrap_or_else(|| nothing_found(paths));
            failures.iter().for_each(complain);
            return Err(last);
        }
        failures.iter().for_each(complain);
        let is_whole = failures.is_empty();
        Ok(Self { all, is_whole })
    }
}

impl Job {
    /// The first package that came out of an archive.
    pub fn unpacked(&self) -> Option<&Root> {
        self.roots
            .iter()
            .find(|root| !matches!(*root.tree, Tree::Disk))
    }

    pub fn scan(&self) -> Scan<'_> {
        let mut scan = Scan::discover(&[], &self.settings);
        scan.roots.clone_from(&self.roots);
        scan
    }

    /// Tells whether this job would meet a finding of some rule in some file, if there were one.
    pub fn coverage(&self) -> impl Fn(&Path, &str) -> bool {
        let packages = self.roots.iter().map(path_of);
        let places: HashSet<_> = packages.chain(self.searched.iter().cloned()).collect();
        move |file, rule| {
            let rule = self.settings.catalog.get(rule);
            rule.is_none_or(|rule| self.settings.is_enabled(rule))
                && file.ancestors().any(|place| places.contains(place))
        }
    }
}

/// The package's folder, or its one file.
pub(super) fn path_of(root: &Root) -> PathBuf {
    root.file
        .as_ref()
        .map_or_else(|| root.folder.clone(), |name| root.folder.join(name))
}

/// Settings are found upward, so a file further down would otherwise be passed over in silence.
fn mention_unread_settings(roots: &[Root], read: Option<&Path>) {
    for root in roots.iter().filter(|root| root.file.is_none()) {
        let own = root.folder.join(FILE_NAME);
        if Some(&*own) != read && root.tree.kind(&own).is_some() {
            let package = &root.label;
            note(&format!(
                "{package}/{FILE_NAME} is not read; it applies when you check {package} itself."
            ));
        }
    }
}

fn nothing_found(paths: &[PathBuf]) -> Error {
    let names: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    let advice = match paths.iter().any(|path| path.is_file()) {
        true => "--containing checks the package that holds a file, and --kind says what a file is",
        false => {
            "a skill has a SKILL.md and a plugin an openclaw.plugin.json; --kind checks a folder without one"
        }
    };
    let cause =
        format!("nothing found to check: no skill, plugin, secrets plan or config\n{advice}");
    Error::at(names.join(", "), cause)
}
