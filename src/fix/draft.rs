//! One package with fixes applied in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::splice::{Replacement, splice};
use crate::model::{Edit, Fix, PackageReport};
use crate::package::Root;
use crate::source::{Overlay, Tree};

/// A file that a fix touches.
pub(super) struct Change {
    /// Its path on disk, relative to the package.
    pub from: String,
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

pub struct Draft {
    pub root: Root,
    /// By the path that each will have.
    files: BTreeMap<String, Change>,
    /// The rule of each fix that was applied.
    pub applied: Vec<String>,
    /// Why some fixes were not.
    pub refusals: BTreeSet<String>,
    /// Values that a preview must not show.
    pub(super) secrets: Vec<String>,
    /// Whether the host loads and installs the package as it is on disk.
    standing: Option<[bool; 2]>,
    /// Whether it needs another scan.
    pub(super) is_open: bool,
}

/// The edits of one round, which do not touch each other.
#[derive(Default)]
struct Round<'f> {
    replacements: BTreeMap<&'f str, Vec<Replacement<'f>>>,
    renames: Vec<(&'f str, &'f str)>,
}

impl Draft {
    pub(super) fn new(root: Root) -> Self {
        Self {
            root,
            files: BTreeMap::new(),
            applied: Vec::new(),
            refusals: BTreeSet::new(),
            secrets: Vec::new(),
            standing: None,
            is_open: true,
        }
    }

    /// Each file that ends up different, under its new path.
    pub(super) fn changes(&self) -> impl Iterator<Item = (&String, &Change)> {
        let files = self.files.iter();
        files.filter(|(to, change)| **to != change.from || change.before != change.after)
    }

    pub fn is_changed(&self) -> bool {
        self.changes().next().is_some()
    }

    /// The package as a scan should see it now.
    pub(super) fn as_root(&self) -> Root {
        let mut root = self.root.clone();
        if !self.files.is_empty() {
            let at = |path: &str| root.folder.join(path);
            let gone = self.files.values().map(|change| (at(&change.from), None));
            let present = self
                .files
                .iter()
                .map(|(to, change)| (at(to), Some(change.after.clone())));
            root.tree = Arc::new(Tree::Edited(Overlay(gone.chain(present).collect())));
        }
        root
    }

    /// Takes the next step, given the report on `as_root` and the fixes to take from it.
    pub(super) fn advance(
        &mut self,
        report: &PackageReport,
        fixes: &[(&str, &Fix)],
        max_bytes: u64,
    ) {
        let now = [report.loads, report.installs != Some(false)];
        let before = *self.standing.get_or_insert(now);
        self.secrets.extend(report.secrets.iter().cloned());
        self.refusals.clear();

        let held = self.files.len();
        let mut usable = Vec::new();
        for &(rule, fix) in fixes {
            match fix
                .edits
                .iter()
                .try_for_each(|edit| self.prepare(edit, max_bytes))
            {
                Ok(()) => usable.push((rule, fix)),
                Err(cause) => self.refuse(rule, &cause),
            }
        }
        // Spans are trusted only from a scan of the very bytes that are held here.
        self.is_open = self.files.len() > held || self.apply(&usable);
        if !self.is_open && before.iter().zip(now).any(|(&before, now)| before && !now) {
            self.abandon("the host would refuse the result");
        }
    }

    pub(super) fn abandon(&mut self, cause: &str) {
        self.files.clear();
        self.applied.clear();
        self.refusals = [format!("nothing was fixed: {cause}")].into();
    }

    fn refuse(&mut self, rule: &str, cause: &str) {
        self.refusals
            .insert(format!("{rule} was not fixed: {cause}"));
    }

    /// Checks that an edit may be made, and reads its file.
    fn prepare(&mut self, edit: &Edit, max_bytes: u64) -> Result<(), String> {
        let path = match edit {
            Edit::Replace { file, .. } => file,
            Edit::Rename { from, to } => {
                self.check_vacant(from, to)?;
                from
            }
        };
        if !self.files.contains_key(path) {
            let bytes = read_own_file(&self.root.folder, path, max_bytes);
            let before = bytes.map_err(|cause| format!("{path} {cause}"))?;
            let change = Change {
                from: path.clone(),
                after: before.clone(),
                before,
            };
            self.files.insert(path.clone(), change);
        }
        Ok(())
    }

    fn check_vacant(&self, from: &str, to: &str) -> Result<(), String> {
        let path = self.root.folder.join(to);
        let folder = path
            .parent()
            .filter(|folder| folder.starts_with(&self.root.folder) && is_real(folder));
        let entries = folder.and_then(|folder| Tree::Disk.list(folder).ok());
        let entries = entries.ok_or_else(|| format!("{to} is in no folder of the package"))?;
        // Where letter case is ignored, a file is found under its own new name.
        let is_listed = entries
            .iter()
            .any(|entry| Some(&*entry.name) == path.file_name());
        let is_other = !from.eq_ignore_ascii_case(to) && path.symlink_metadata().is_ok();
        match is_listed || is_other || self.files.contains_key(to) {
            true => Err(format!("{to} already exists")),
            false => Ok(()),
        }
    }

    /// Applies, each whole or not at all, the fixes that do not meet. True if anything changed.
    fn apply(&mut self, fixes: &[(&str, &Fix)]) -> bool {
        let mut round = Round::default();
        for &(rule, fix) in fixes {
            if fix.edits.iter().any(|edit| round.meets(edit)) {
                continue;
            }
            let alone = Round::default().with(fix);
            match self.contents_after(&alone) {
                Ok(changed) if changed.is_empty() && alone.renames.is_empty() => {}
                Ok(_) => {
                    round = round.with(fix);
                    self.applied.push(rule.to_owned());
                }
                Err(cause) => self.refuse(rule, &cause),
            }
        }
        let mut contents = match self.contents_after(&round) {
            Ok(contents) => contents,
            Err(cause) => {
                self.abandon(&cause);
                return false;
            }
        };
        let is_changed = !contents.is_empty() || !round.renames.is_empty();
        for (path, change) in &mut self.files {
            if let Some(bytes) = contents.remove(path.as_str()) {
                change.after = bytes;
            }
        }
        for (from, to) in round.renames {
            if let Some(change) = self.files.remove(from) {
                self.files.insert(to.to_owned(), change);
            }
        }
        is_changed
    }

    /// The new bytes of each file that a round would alter.
    fn contents_after<'f>(&self, round: &Round<'f>) -> Result<BTreeMap<&'f str, Vec<u8>>, String> {
        let mut contents = BTreeMap::new();
        for (&path, replacements) in &round.replacements {
            let Some(change) = self.files.get(path) else {
                return Err(format!("{path} is missing"));
            };
            let bytes =
                splice(&change.after, replacements).map_err(|cause| format!("{path}: {cause}"))?;
            if bytes != change.after {
                contents.insert(path, bytes);
            }
        }
        Ok(contents)
    }
}

impl<'f> Round<'f> {
    /// Edits that only touch also meet: two insertions at one place may each add the same key.
    fn meets(&self, edit: &Edit) -> bool {
        match edit {
            Edit::Replace { file, span, .. } => {
                let mut taken = self.replacements.get(file.as_str()).into_iter().flatten();
                taken.any(|(other, _)| span.start <= other.end && other.start <= span.end)
            }
            Edit::Rename { from, to } => self
                .renames
                .iter()
                .any(|taken| taken.0 == from || taken.1 == to),
        }
    }

    fn with(mut self, fix: &'f Fix) -> Self {
        for edit in &fix.edits {
            match edit {
                Edit::Replace { file, span, text } => self
                    .replacements
                    .entry(file)
                    .or_default()
                    .push((*span, text)),
                Edit::Rename { from, to } => self.renames.push((from, to)),
            }
        }
        self
    }
}

/// Whether `path` exists and leads through no link and no `..`.
pub(super) fn is_real(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| real == path)
}

fn read_own_file(folder: &Path, relative: &str, max_bytes: u64) -> Result<Vec<u8>, String> {
    let path = folder.join(relative);
    let unreadable = |cause| format!("cannot be read: {cause}");
    let metadata = fs::metadata(&path).map_err(unreadable)?;
    if !path.starts_with(folder) || !is_real(&path) {
        Err("is reached through a link".to_owned())
    } else if !metadata.is_file() {
        Err("is not a regular file".to_owned())
    } else if metadata.permissions().readonly() {
        Err("is read-only".to_owned())
    } else if metadata.len() > max_bytes {
        Err("is over the size limit".to_owned())
    } else {
        fs::read(&path).map_err(unreadable)
    }
}
