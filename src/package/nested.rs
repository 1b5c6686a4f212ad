//! Opens the archives inside a package. A member is named `bundle.zip!/run.sh`.

use std::path::Path;

use super::{Binary, Language, Root, Skip, slashed};
use crate::limits::Limits;
use crate::source::archive::{Budget, Collector, Format, Layout};
use crate::source::{Flaw, MemoryNode};

/// Archives within archives: a `.docx` in a `.zip` in a `.tgz` is three.
const MAX_DEPTH: usize = 3;

/// A flaw, at the path of its archive or entry in the package.
#[derive(Clone, Debug)]
pub struct Flawed {
    pub path: String,
    pub flaw: Flaw,
}

pub(super) enum Found {
    File(Vec<u8>),
    Skipped(Skip),
}

pub(super) struct Opener {
    budget: Budget,
    pub flaws: Vec<Flawed>,
}

impl Opener {
    /// Starts with the flaws of the archive that the package itself came in, if any.
    pub fn new(root: &Root, limits: &Limits) -> Self {
        Self {
            budget: Budget::new(limits),
            flaws: own_flaws(root),
        }
    }

    /// Whether an archive of this size is worth reading whole. If not, that is its flaw.
    pub fn has_room_for(&mut self, path: &str, size: u64) -> bool {
        let flaw = self.budget.refusal(size);
        let has_room = flaw.is_none();
        let path = path.to_owned();
        self.flaws.extend(flaw.map(|flaw| Flawed { path, flaw }));
        has_room
    }

    /// Everything in the file, or nothing if it is no archive that can be opened.
    pub fn open(&mut self, path: &str, bytes: &[u8]) -> Option<Vec<(String, Found)>> {
        let mut found = Vec::new();
        self.open_into(path, bytes, 1, &mut found).then_some(found)
    }

    fn open_into(
        &mut self,
        path: &str,
        bytes: &[u8],
        depth: usize,
        found: &mut Vec<(String, Found)>,
    ) -> bool {
        let Some(format) = Format::sniff(bytes) else {
            return false;
        };
        let mut note = |path: String, flaw| self.flaws.push(Flawed { path, flaw });
        if depth > MAX_DEPTH {
            let cause = format!("lies inside {MAX_DEPTH} other archives, which is the limit");
            note(path.to_owned(), Flaw::OverLimit(cause));
            return true;
        }
        let name = path.rsplit('/').next().unwrap_or(path);
        let collector = Collector::new(&mut self.budget);
        let unpacked = collector.unpack(format, bytes, name, Layout::AsWritten);
        for flaw in unpacked.flaws.whole {
            if !matches!(flaw, Flaw::Escapes { .. }) {
                note(path.to_owned(), flaw);
            }
        }
        for (entry, flaw) in unpacked.flaws.entries {
            note(format!("{path}!/{}", slashed(&entry)), flaw);
        }
        for (entry, node) in unpacked.nodes {
            let member = format!("{path}!/{entry}");
            let item = match node {
                MemoryNode::Folder => continue,
                MemoryNode::Link(target) if target.has_root() => continue,
                MemoryNode::Link(_) => Found::Skipped(Skip::LinkInside),
                MemoryNode::Special => Found::Skipped(Skip::Special),
                MemoryNode::File(bytes) => match Binary::detect(&member, &bytes) {
                    None => Found::File(bytes),
                    Some(binary) => {
                        let is_open = self.open_into(&member, &bytes, depth + 1, found);
                        if is_open && is_only_archive(&member, binary) {
                            continue;
                        }
                        Found::Skipped(Skip::Binary(binary))
                    }
                },
            };
            found.push((member, item));
        }
        true
    }
}

/// Whether the members are all there is to an opened file. A program can carry a zip at its end,
/// and a shell or an agent reads whatever text stands between the entries of a `run.sh`.
pub(super) fn is_only_archive(path: &str, binary: Binary) -> bool {
    let language = Language::detect(path, "");
    binary == Binary::Archive && !language.is_script() && language != Language::Markdown
}

fn own_flaws(root: &Root) -> Vec<Flawed> {
    let Some(flaws) = root.tree.flaws() else {
        return Vec::new();
    };
    let single = root.file.as_ref().map(|name| root.folder.join(name));
    let is_member = |path: &Path| {
        root.members.as_ref().is_none_or(|members| {
            let mut above = path.ancestors();
            above.any(|path| {
                members
                    .binary_search_by(|member| (**member).cmp(path))
                    .is_ok()
            })
        })
    };
    let mut own: Vec<Flawed> = flaws
        .below(single.as_deref().unwrap_or(&root.folder))
        .filter(|(path, _)| is_member(path))
        .map(|(path, flaw)| Flawed {
            path: slashed(path.strip_prefix(&root.folder).unwrap_or(path)),
            flaw: flaw.clone(),
        })
        .collect();
    // Whoever installs any package of an archive unpacks all of it.
    for flaw in &flaws.whole {
        if own.iter().all(|known| known.flaw != *flaw) {
            own.push(Flawed {
                path: ".".to_owned(),
                flaw: flaw.clone(),
            });
        }
    }
    own
}
