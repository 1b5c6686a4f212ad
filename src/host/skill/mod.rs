//! The host's skill loader.

pub mod install;
pub mod metadata;

use std::path::Path;
use std::rc::Rc;
use std::sync::LazyLock;

pub use metadata::Metadata;

use super::Outcome;
use crate::package::{Encoding, Package, Root, SourceFile, is_skill_file};
use crate::parse::frontmatter::{Frontmatter, javascript};
use crate::parse::{Node, SyntaxError};
use crate::source::{EntryKind, Tree};

pub const FILE_NAME: &str = "SKILL.md";
pub const MAX_FILE_BYTES: u64 = 256_000;

/// A skill folder as the host reads it. A refused skill keeps whatever could be read of it.
pub struct Skill {
    /// In the package; `""` is its root.
    pub folder: String,
    pub folder_name: String,
    /// The skill file's path in the package, under the name that it has.
    pub path: String,
    pub file: Option<Rc<SourceFile>>,
    /// Spans are in `file`.
    pub frontmatter: Frontmatter,
    /// The folder's name if the frontmatter gives none.
    pub name: String,
    /// Empty if there is none.
    pub description: String,
    /// The whole `metadata` value, every namespace included.
    pub written_metadata: Option<Result<Node, SyntaxError>>,
    /// What the host keeps of that.
    pub metadata: Option<Metadata>,
    pub refusals: Vec<Refusal>,
    /// What the host makes of a file that is not UTF-8. The fields above are what was meant.
    pub misread: Option<Box<Skill>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    NoFile,
    FileName,
    /// A link out of the folder or to nothing, a special file, or one that cannot be opened.
    Unreadable,
    HardLink,
    TooLarge,
    /// The frontmatter does not survive being read as UTF-8.
    Encoding,
    /// See `Frontmatter::problem`.
    Frontmatter,
    NoDescription,
}

/// How the agent knows a skill that loads.
#[derive(Clone, Debug)]
pub struct Identity {
    pub name: String,
    pub description: String,
    /// False under `disable-model-invocation`: the agent never picks it by its description.
    pub model_invocable: bool,
}

impl Skill {
    /// The skill in `folder` of the package; `""` is the package's root.
    pub fn load(package: &Package, folder: &str) -> Self {
        let root = package.root;
        let names: Vec<_> = package
            .list(folder)
            .into_iter()
            .map(|(name, _)| name)
            .collect();
        let is_near = |name: &&String| {
            is_skill_file(name) || name.eq_ignore_ascii_case("skills.md") || root.file.is_some()
        };
        let found = names.iter().find(|name| *name == FILE_NAME);
        let found = found.or_else(|| names.iter().find(is_near));
        let name = found.map_or(FILE_NAME, String::as_str);
        let (path, folder_name) = match folder.rsplit('/').next() {
            None | Some("") => (name.to_owned(), root.folder_name.as_str()),
            Some(last) => (format!("{folder}/{name}"), last),
        };

        let real = package.resolve(&path);
        let real = real.filter(|real| {
            package
                .resolve(folder)
                .is_none_or(|own| real.starts_with(own))
        });
        let (mut skill, refusal) = match real.zip(package.file(&path)) {
            Some((real, file)) => (
                Self::of_file(file, folder_name),
                is_hard_linked(&root.tree, &real).then_some(Refusal::HardLink),
            ),
            None => (
                Self::unread(folder_name),
                Some(found.map_or(Refusal::NoFile, |_| Refusal::Unreadable)),
            ),
        };
        skill.refusals.extend(refusal);
        skill
            .refusals
            .extend((name != FILE_NAME).then_some(Refusal::FileName));
        skill.folder = folder.to_owned();
        skill.path = path;
        skill
    }

    fn unread(folder_name: &str) -> Self {
        Self {
            folder: String::new(),
            folder_name: folder_name.to_owned(),
            path: FILE_NAME.to_owned(),
            file: None,
            frontmatter: Frontmatter::default(),
            name: javascript::trim(folder_name).to_owned(),
            description: String::new(),
            written_metadata: None,
            metadata: None,
            refusals: Vec::new(),
            misread: None,
        }
    }

    /// What the host would make of a `SKILL.md` with this text, which has LF line ends.
    pub fn of_text(text: &str, folder_name: &str) -> Self {
        let mut skill = Self::unread(folder_name);
        let frontmatter = Frontmatter::parse(text);
        let value = |key| javascript::trim(frontmatter.text(key).unwrap_or_default());
        if !value("name").is_empty() {
            skill.name = value("name").to_owned();
        }
        skill.description = value("description").to_owned();
        skill.written_metadata = metadata::parse(text, &frontmatter);
        skill.metadata = skill.metadata_value().and_then(Metadata::read);
        if frontmatter.problem.is_some() {
            skill.refusals.push(Refusal::Frontmatter);
        } else if skill.description.is_empty() {
            skill.refusals.push(Refusal::NoDescription);
        }
        skill.frontmatter = frontmatter;
        skill
    }

    fn of_file(file: Rc<SourceFile>, folder_name: &str) -> Self {
        let is_too_large = file.size > MAX_FILE_BYTES;
        // The host reads none of such a file, so there is no call to parse megabytes of YAML.
        let end = file.text.floor_char_boundary(MAX_FILE_BYTES as usize * 3);
        let mut skill = Self::of_text(&file.text[..end], folder_name);
        if is_too_large {
            skill.refusals.push(Refusal::TooLarge);
        } else if !is_utf8(file.encoding) {
            let text = String::from_utf8_lossy(file.bytes());
            let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
            let misread =
                Self::of_text(&text.replace("\r\n", "\n").replace('\r', "\n"), folder_name);
            if misread.loads() {
                skill.refusals.clear();
                skill.misread = Some(Box::new(misread));
            } else if skill.loads() || !matches!(file.encoding, Encoding::Legacy(_)) {
                skill.refusals.push(Refusal::Encoding);
            }
        }
        skill.file = Some(file);
        skill
    }

    pub fn loads(&self) -> bool {
        self.refusals.is_empty()
    }

    /// The skill file's text; empty if it could not be read.
    pub fn text(&self) -> &str {
        self.file.as_ref().map_or("", |file| &file.text)
    }

    /// The whole `metadata` value, if the host can parse it.
    pub fn metadata_value(&self) -> Option<&Node> {
        self.written_metadata.as_ref()?.as_ref().ok()
    }

    /// Nothing if the skill does not load.
    pub fn identity(&self) -> Option<Identity> {
        let read = self.misread.as_deref().unwrap_or(self);
        let is_hidden = read
            .frontmatter
            .text("disable-model-invocation")
            .and_then(flag);
        self.loads().then(|| Identity {
            name: read.name.clone(),
            description: read.description.clone(),
            model_invocable: is_hidden != Some(true),
        })
    }

    pub fn outcome(&self) -> Outcome {
        let Some(identity) = self.identity() else {
            return Outcome::default();
        };
        let read = self.misread.as_deref().unwrap_or(self);
        Outcome {
            name: Some(identity.name),
            description: Some(identity.description),
            metadata: read.metadata.as_ref().map(Metadata::to_json),
            loads: true,
            installs: None,
        }
    }
}

/// Reads only the skill file, for the quick first pass over a batch.
pub fn identity(root: &Root) -> Option<Identity> {
    if root.file.as_ref().is_some_and(|name| name != FILE_NAME) {
        return None;
    }
    let tree = &root.tree;
    let mut path = root.folder.join(FILE_NAME);
    let mut kind = tree.kind(&path)?;
    if kind == EntryKind::Link {
        path = tree
            .resolve(&path)
            .filter(|real| real.starts_with(&root.folder))?;
        kind = tree.kind(&path)?;
    }
    if kind != EntryKind::File || is_hard_linked(tree, &path) {
        return None;
    }
    let (bytes, size) = tree.read(&path, MAX_FILE_BYTES).ok()?;
    let file = SourceFile::new(FILE_NAME.to_owned(), bytes, size);
    Skill::of_file(Rc::new(file), &root.folder_name).identity()
}

/// A top-level boolean; nothing for text that leaves the default in force.
pub fn flag(text: &str) -> Option<bool> {
    match javascript::trim(text).to_lowercase().as_str() {
        "true" | "1" | "yes" | "on" => Some(true),
        "false" | "0" | "no" | "off" => Some(false),
        _ => None,
    }
}

/// The names of the skills that ship with the host and with its plugins.
pub fn bundled_names() -> &'static [String] {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let table: serde_json::Value =
            serde_json::from_str(include_str!("../../../data/bundled-skill-names.json"))
                .expect("the table of bundled skills is valid");
        let lists = ["bundled", "custodian", "fromBundledPlugins"];
        let entries = lists
            .iter()
            .filter_map(|list| table[list].as_array())
            .flatten();
        let names = entries.filter_map(|entry| entry.as_str().or(entry["name"].as_str()));
        names.map(str::to_owned).collect()
    });
    &NAMES
}

fn is_utf8(encoding: Encoding) -> bool {
    matches!(
        encoding,
        Encoding::Utf8 | Encoding::Utf8Bom | Encoding::DamagedUtf8
    )
}

#[cfg(unix)]
fn is_hard_linked(tree: &Tree, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    tree.metadata(path)
        .is_some_and(|metadata| metadata.nlink() > 1)
}

#[cfg(not(unix))]
fn is_hard_linked(_tree: &Tree, _path: &Path) -> bool {
    false
}
