//! The findings that a project has accepted for now, so that only new ones fail.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;

use super::document::{Document, Field};
use super::file::real_folder;
use crate::atomic;
use crate::error::{Error, Result};
use crate::model::Finding;

const FORMAT_VERSION: u64 = 1;

/// It holds no line number, which edits would move, and no message, which could quote a secret.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Entry {
    /// Relative to the baseline's own folder, with forward slashes.
    path: String,
    rule: String,
    fingerprint: String,
}

#[derive(Debug)]
pub struct Baseline {
    path: PathBuf,
    folder: PathBuf,
    /// Each entry, and whether this run has met its finding.
    entries: BTreeMap<Entry, AtomicBool>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self> {
        let document = Document::read(path)?;
        let root = document.json()?;
        let fields = document.root(&root).members()?;
        let field = |key: &str| {
            let found = fields.iter().find(|field| field.key == key);
            found.ok_or_else(|| {
                Error::at(&document.name, format!("not a baseline: it has no `{key}`"))
            })
        };
        field("baselineVersion")?.check_format_version(FORMAT_VERSION)?;
        let mut baseline = Self::empty(path)?;
        for item in field("findings")?.items()? {
            baseline.entries.insert(Entry::read(&item)?, false.into());
        }
        Ok(baseline)
    }

    /// The baseline to write to. A file that is something else is never replaced.
    pub fn read_or_start(path: &Path) -> Result<Self> {
        match path.metadata() {
            Ok(metadata) if metadata.len() > 0 => Self::read(path).map_err(|cause| {
                Error::new(format!(
                    "{cause}\nOnly a baseline is replaced; delete the file to start afresh."
                ))
            }),
            _ => Self::empty(path),
        }
    }

    fn empty(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            folder: real_folder(path)?,
            entries: BTreeMap::new(),
        })
    }

    /// Whether a finding of the package in `folder` is accepted.
    pub fn holds(&self, folder: &Path, finding: &Finding) -> bool {
        let met = self.entries.get(&self.entry(folder, finding));
        met.map(|met| met.store(true, Ordering::Relaxed)).is_some()
    }

    pub fn add(&mut self, folder: &Path, finding: &Finding) {
        self.entries
            .insert(self.entry(folder, finding), true.into());
    }

    /// How many entries this run has met or added.
    pub fn met(&self) -> usize {
        let met = self.entries.values();
        met.filter(|met| met.load(Ordering::Relaxed)).count()
    }

    /// How many entries went unmet although `was_checked` holds for their file and rule.
    pub fn stale(&self, was_checked: impl Fn(&Path, &str) -> bool) -> usize {
        let entries = self.entries.iter();
        entries
            .filter(|(entry, met)| entry.is_stale(met, &self.folder, &was_checked))
            .count()
    }

    /// Writes the file without its stale entries. What this run did not check stays in it.
    pub fn write(&self, was_checked: impl Fn(&Path, &str) -> bool) -> Result<()> {
        let fail = |cause: &dyn std::fmt::Display| Error::at(self.path.display(), cause);
        let mut text = format!("{{\n  \"baselineVersion\": {FORMAT_VERSION},\n  \"findings\": [");
        let mut separator = "\n    ";
        for (entry, met) in &self.entries {
            if !entry.is_stale(met, &self.folder, &was_checked) {
                // One entry a line, so that branches merge.
                text += separator;
                text += &serde_json::to_string(entry).map_err(|cause| fail(&cause))?;
                separator = ",\n    ";
            }
        }
        text += "\n  ]\n}\n";
        atomic::write(&self.path, text.as_bytes()).map_err(|cause| fail(&cause))
    }

    fn entry(&self, folder: &Path, finding: &Finding) -> Entry {
        Entry {
            path: relative(&folder.join(&finding.place.file), &self.folder),
            rule: finding.rule.clone(),
            fingerprint: finding.fingerprint.clone(),
        }
    }
}

impl Entry {
    fn read(item: &Field) -> Result<Self> {
        let fields = item.members()?;
        let text = |key: &str| {
            let field = fields.iter().find(|field| field.key == key);
            let text = field.and_then(|field| field.node.as_str());
            text.map(str::to_owned)
                .ok_or_else(|| item.error(format!("this entry has no `{key}` text")))
        };
        Ok(Self {
            path: text("path")?,
            rule: text("rule")?,
            fingerprint: text("fingerprint")?,
        })
    }

    fn is_stale(
        &self,
        met: &AtomicBool,
        folder: &Path,
        was_checked: impl Fn(&Path, &str) -> bool,
    ) -> bool {
        let mut file = folder.to_owned();
        for part in Path::new(&self.path).components() {
            match part {
                Component::ParentDir => _ = file.pop(),
                part => file.push(part),
            }
        }
        !met.load(Ordering::Relaxed) && was_checked(&file, &self.rule)
    }
}

/// The way from `folder` to `path`, both absolute and free of links.
fn relative(path: &Path, folder: &Path) -> String {
    let pairs = path.iter().zip(folder);
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    let down = path.iter().skip(shared).map(|part| part.to_string_lossy());
    match up.chain(down).collect::<Vec<_>>().join("/") {
        way if way.is_empty() => ".".to_owned(),
        way => way,
    }
}
