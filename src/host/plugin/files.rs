//! How the host opens the files that a plugin names.

use std::collections::HashSet;
use std::path::Path;
use std::rc::Rc;

use super::fault::{Faults, Problem, Stops};
use crate::package::{Encoding, Package, SourceFile};
use crate::parse::frontmatter::javascript::trim;
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node};
use crate::source::EntryKind;
use crate::span::Span;

const MAX_NAME_BYTES: usize = 255;

/// A JSON file with its tree.
pub struct Document {
    pub file: Rc<SourceFile>,
    pub root: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unusable {
    Outside,
    NotAFile,
    /// The host follows no symlink to these files, not even one that stays inside.
    Link,
    /// The path runs into a broken link, through a file, or has a name that no file can have.
    DeadEnd,
    HardLink,
    Unreadable,
    TooLarge {
        limit: u64,
    },
}

/// What is at a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// With its path in the package.
    File(String),
    Missing,
    Unusable(Unusable),
}

pub(super) enum Read {
    Missing,
    Parsed(Document),
    Refused(Problem, Option<Span>),
}

/// A string that is not blank, trimmed as JavaScript does it.
pub fn trimmed(node: &Node) -> Option<&str> {
    Some(trim(node.as_str()?)).filter(|text| !text.is_empty())
}

/// What the host keeps of a list of strings.
pub fn names(list: Option<&Node>) -> impl Iterator<Item = (&str, Span)> {
    let items = list.and_then(Node::as_array).unwrap_or_default();
    items
        .iter()
        .filter_map(|item| Some((trimmed(item)?, item.span)))
}

/// The members of an object that JavaScript keeps: the last of each name.
pub fn kept_members(object: &Node) -> Vec<&Member> {
    let mut seen = HashSet::new();
    let members = object.as_object().unwrap_or_default().iter().rev();
    let mut kept: Vec<_> = members.filter(|member| seen.insert(&member.key)).collect();
    kept.reverse();
    kept
}

/// `written` below the package's folder, by its spelling alone; nothing if it leads outside.
pub fn normalize(package: &Package, written: &str) -> Option<String> {
    let folder = package.root.folder.to_string_lossy();
    let mut base: Vec<&str> = folder.split(std::path::is_separator).collect();
    base.retain(|part| !part.is_empty());
    // An unpacked archive has no place on disk that a path could lead back into.
    base.insert(
        0,
        if package.root.folder.is_absolute() {
            ""
        } else {
            "\0"
        },
    );
    let mut parts = match written.starts_with('/') {
        true => vec![""],
        false => base.clone(),
    };
    for part in written.split('/') {
        match part {
            "" | "." => {}
            ".." if parts == [""] => {}
            ".." => drop(parts.pop()),
            name => parts.push(name),
        }
    }
    Some(parts.strip_prefix(base.as_slice())?.join("/"))
}

pub fn locate(package: &Package, written: &str) -> Found {
    let Some(path) = normalize(package, written) else {
        return Found::Unusable(Unusable::Outside);
    };
    let Some(real) = package.resolve(&path) else {
        return obstacle(package, &path).map_or(Found::Missing, Found::Unusable);
    };
    if package.root.tree.kind(&real) != Some(EntryKind::File) {
        Found::Unusable(Unusable::NotAFile)
    } else if steps(&path).any(|step| package.entry_kind(step) == Some(EntryKind::Link)) {
        Found::Unusable(Unusable::Link)
    } else if ownership(package, &real).is_some_and(|file| file.links > 1) {
        Found::Unusable(Unusable::HardLink)
    } else {
        Found::File(path)
    }
}

/// `a`, `a/b`, `a/b/c`.
fn steps(path: &str) -> impl Iterator<Item = &str> {
    let ends = path
        .match_indices('/')
        .map(|(at, _)| at)
        .chain([path.len()]);
    ends.map(|end| &path[..end])
}

/// Why `path` is not in the package, unless it is simply not there.
fn obstacle(package: &Package, path: &str) -> Option<Unusable> {
    let step = steps(path).find(|step| !package.exists(step))?;
    if path.contains('\0') || step.rsplit('/').next()?.len() > MAX_NAME_BYTES {
        return Some(Unusable::DeadEnd);
    }
    let (tree, folder) = (&package.root.tree, Path::new(step).parent()?);
    let Some(target) = tree.link_target(&package.root.folder.join(step)) else {
        let parent = package.resolve(&folder.to_string_lossy())?;
        return (tree.kind(&parent) != Some(EntryKind::Folder)).then_some(Unusable::DeadEnd);
    };
    if is_present(package, path) {
        return Some(Unusable::Outside);
    }
    let stays_inside = normalize(package, &folder.join(target).to_string_lossy()).is_some();
    (step != path || !stays_inside).then_some(Unusable::DeadEnd)
}

/// Whether anything is at `path`, inside the package or through a link out of it.
pub(super) fn is_present(package: &Package, path: &str) -> bool {
    let root = package.root;
    package.exists(path)
        || root.file.is_none() && root.tree.resolve(&root.folder.join(path)).is_some()
}

pub(super) fn read(package: &Package, path: &str, dialect: Dialect, limit: u64) -> Read {
    let refused = |why| Read::Refused(Problem::Unusable(why), None);
    let file = match locate(package, path) {
        Found::Missing | Found::Unusable(Unusable::DeadEnd) => return Read::Missing,
        Found::Unusable(why) => return refused(why),
        Found::File(_) => package.file(path),
    };
    let Some(file) = file else {
        return refused(Unusable::Unreadable);
    };
    if file.size > limit {
        return refused(Unusable::TooLarge { limit });
    }
    let is_wide = matches!(
        file.encoding,
        Encoding::Utf16 { .. } | Encoding::Utf32 { .. }
    );
    let has_mark = file.bytes().starts_with(b"\xEF\xBB\xBF");
    if is_wide || has_mark && dialect == Dialect::Strict {
        let encoding = if is_wide {
            file.encoding
        } else {
            Encoding::Utf8Bom
        };
        return Read::Refused(Problem::Encoding(encoding.name()), Some(file.line_span(1)));
    }
    match json::parse(&file.text, dialect) {
        // The host reads UTF-8, where the second byte of a legacy character can be a backslash.
        Ok(_)
            if matches!(file.encoding, Encoding::Legacy(_))
                && json::parse(&String::from_utf8_lossy(file.bytes()), dialect).is_err() =>
        {
            let name = file.encoding.name();
            Read::Refused(Problem::Encoding(name), Some(file.line_span(1)))
        }
        Ok(root) => Read::Parsed(Document { file, root }),
        Err(error) => Read::Refused(Problem::Syntax(error.message), Some(error.span)),
    }
}

struct Ownership {
    owner: u32,
    links: u64,
    is_world_writable: bool,
}

#[cfg(unix)]
fn ownership(package: &Package, real: &Path) -> Option<Ownership> {
    use std::os::unix::fs::MetadataExt;
    let metadata = package.root.tree.metadata(real)?;
    Some(Ownership {
        owner: metadata.uid(),
        links: metadata.nlink(),
        is_world_writable: metadata.mode() & 0o002 != 0,
    })
}

#[cfg(not(unix))]
fn ownership(_package: &Package, _real: &Path) -> Option<Ownership> {
    None
}

/// Whether the host trusts the owner and mode of `path`. The folder is `""`.
pub(super) fn check_permissions(
    package: &Package,
    path: &str,
    stops: Stops,
    faults: &mut Faults,
) -> bool {
    let Some(file) = package
        .resolve(path)
        .and_then(|real| ownership(package, &real))
    else {
        return true;
    };
    let path = if path.is_empty() { "." } else { path }.to_owned();
    // Linux shows the current user as the owner of this folder; elsewhere the owner is not judged.
    let user = || ownership(package, Path::new("/proc/self/fd")).map(|process| process.owner);
    let problem = if file.is_world_writable {
        Problem::WorldWritable { path: path.clone() }
    } else if file.owner != 0 && user().is_some_and(|user| user != file.owner) {
        Problem::ForeignOwner {
            path: path.clone(),
            owner: file.owner,
        }
    } else {
        return true;
    };
    faults.add(stops, &path, None, problem);
    false
}
