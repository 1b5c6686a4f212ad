//! Finds the packages in a target without reading their content.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::decode;
use super::ignore::{GITIGNORE, Ignores, VETTRIGNORE};
use super::{Kind, slashed};
use crate::error::{Error, Result};
use crate::parse::json::{self, Dialect};
use crate::source::{Entry, EntryKind, Target, Tree};

const BUNDLE_FOLDERS: [&str; 3] = [".claude-plugin", ".codex-plugin", ".cursor-plugin"];
/// The host reads no larger plan.
const MAX_JSON_BYTES: u64 = 16 * 1024 * 1024;

/// How much of what a target says about itself is believed.
#[derive(Clone, Debug, Default)]
pub struct Discovery {
    /// Take each target as one package of this kind.
    pub kind: Option<Kind>,
    pub use_vettrignore: bool,
    pub use_gitignore: bool,
    /// Leave nothing out: files of no package form one, and a named file stands alone.
    pub exhaustive: bool,
    /// Patterns from the settings, with the folder that they are relative to.
    pub excludes: Option<(PathBuf, Vec<String>)>,
}

/// Where a package is. Cheap, so that a whole registry's worth fits in memory.
#[derive(Clone, Debug)]
pub struct Root {
    pub kind: Kind,
    /// The path in the report.
    pub label: String,
    /// The folder's name, which a skill without a `name` takes.
    pub folder_name: String,
    pub tree: Arc<Tree>,
    pub folder: PathBuf,
    /// Set when the package is this one file of `folder`.
    pub file: Option<OsString>,
    /// Set when the package is only these entries below `folder`: those of no other package.
    pub(super) members: Option<Vec<PathBuf>>,
    pub(super) ignores: Ignores,
    pub(super) use_vettrignore: bool,
    pub(super) use_gitignore: bool,
}

pub fn is_skill_file(name: &str) -> bool {
    name.eq_ignore_ascii_case("skill.md")
}

pub fn is_package_folder(folder: &Path) -> bool {
    let entries = Tree::Disk.list(folder);
    entries.is_ok_and(|entries| folder_kind(&Tree::Disk, folder, &entries).is_some())
}

/// The packages of `target`, in path order.
pub fn discover(target: &Target, options: &Discovery) -> Result<Vec<Root>> {
    let fail = |cause: &dyn std::fmt::Display| Error::at(&target.label, cause);
    match target.tree.kind(&target.path) {
        Some(EntryKind::Folder) => {
            let entries = target
                .tree
                .list(&target.path)
                .map_err(|cause| fail(&cause))?;
            let finder = Finder::new(target, options, &target.path);
            Ok(finder.folder(&entries))
        }
        Some(EntryKind::File) => {
            target
                .tree
                .read(&target.path, 0)
                .map_err(|cause| fail(&cause))?;
            let folder = target.path.parent().unwrap_or(Path::new(""));
            Ok(Finder::new(target, options, folder)
                .file()
                .into_iter()
                .collect())
        }
        _ => Err(fail(&"not a regular file or folder")),
    }
}

struct Finder<'a> {
    target: &'a Target,
    options: &'a Discovery,
    /// The ignore files above the target that bear on the files inside a package.
    inherited: Ignores,
    /// Those, and the ones that only exclude whole packages.
    pruning: Ignores,
    in_repository: bool,
}

impl<'a> Finder<'a> {
    fn new(target: &'a Target, options: &'a Discovery, start: &Path) -> Self {
        let tree = &target.tree;
        let repository = options
            .use_gitignore
            .then(|| {
                start
                    .ancestors()
                    .position(|folder| tree.kind(&folder.join(".git")).is_some())
            })
            .flatten();
        let above: Vec<&Path> = start
            .ancestors()
            .skip(1)
            .take(repository.unwrap_or(0))
            .collect();
        let mut inherited = Ignores::default();
        for folder in above.iter().rev() {
            inherited.push_file(tree, folder, GITIGNORE);
        }
        if let Some((folder, patterns)) = &options.excludes {
            inherited.push_patterns(folder, patterns.iter().map(String::as_str));
        }
        let mut pruning = inherited.clone();
        for folder in above.iter().rev() {
            pruning.push_file(tree, folder, VETTRIGNORE);
        }
        inherited.spare(start);
        pruning.spare(start);
        Self {
            target,
            options,
            inherited,
            pruning,
            in_repository: repository.is_some(),
        }
    }

    fn root(&self, kind: Kind, folder: &Path, file: Option<OsString>, ignores: &Ignores) -> Root {
        let target = self.target;
        let whole = file
            .as_ref()
            .map_or_else(|| folder.to_owned(), |name| folder.join(name));
        let below = slashed(whole.strip_prefix(&target.path).unwrap_or(Path::new("")));
        let label = match below.as_str() {
            "" => target.label.clone(),
            below => format!("{}/{below}", target.label.trim_end_matches('/')),
        };
        let given_name = target
            .name
            .clone()
            .filter(|_| target.path.starts_with(folder));
        let own_name = || {
            folder
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        Root {
            kind,
            label,
            folder_name: given_name.unwrap_or_else(own_name),
            tree: Arc::clone(&target.tree),
            folder: folder.to_owned(),
            file,
            members: None,
            ignores: ignores.clone(),
            use_vettrignore: self.options.use_vettrignore,
            use_gitignore: self.in_repository,
        }
    }

    /// A file named on the command line. An author means its package; a vetter, that file.
    fn file(&self) -> Option<Root> {
        let (tree, path) = (&self.target.tree, &self.target.path);
        let (folder, name) = (path.parent()?, path.file_name()?);
        let text_name = name.to_string_lossy();
        let is_manifest = matches!(&*text_name, "openclaw.plugin.json" | "package.json");
        let marks_folder = is_skill_file(&text_name) || is_manifest;
        let own_kind = || match is_skill_file(&text_name) {
            true => Some(Kind::Skill),
            false => file_kind(tree, path),
        };
        let wants_folder = match self.options.kind {
            Some(Kind::Skill) => !self.options.exhaustive && marks_folder,
            Some(Kind::Plugin) => marks_folder,
            Some(_) => false,
            None => !self.options.exhaustive && marks_folder,
        };
        if wants_folder {
            let kind = self
                .options
                .kind
                .or_else(|| folder_kind(tree, folder, &tree.list(folder).ok()?))?;
            let mut root = self.root(kind, folder, None, &self.inherited);
            let given = Path::new(&self.target.label)
                .parent()
                .filter(|parent| *parent != Path::new(""));
            root.label = given.map_or(".".into(), |parent| parent.to_string_lossy().into_owned());
            return Some(root);
        }
        let kind = self
            .options
            .kind
            .or_else(own_kind)
            .or(self.options.exhaustive.then_some(Kind::Unknown))?;
        Some(self.root(kind, folder, Some(name.to_owned()), &Ignores::default()))
    }

    fn folder(&self, entries: &[Entry]) -> Vec<Root> {
        let (tree, top) = (&self.target.tree, &self.target.path);
        if let Some(kind) = self.options.kind {
            let file = matches!(kind, Kind::Plan | Kind::Config)
                .then(|| lone_file(kind, entries))
                .flatten();
            let mut root = self.root(kind, top, file, &self.inherited);
            root.label = self.target.label.clone();
            return vec![root];
        }

        let (mut roots, mut strays) = (Vec::new(), Vec::new());
        let mut pending = vec![(top.clone(), self.inherited.clone(), self.pruning.clone())];
        while let Some((folder, mut inherited, mut pruning)) = pending.pop() {
            let Ok(entries) = tree.list(&folder) else {
                strays.push(folder);
                continue;
            };
            if let Some(kind) = folder_kind(tree, &folder, &entries) {
                roots.push(self.root(kind, &folder, None, &inherited));
                continue;
            }
            if self.in_repository && has(&entries, GITIGNORE) {
                inherited.push_file(tree, &folder, GITIGNORE);
                pruning.push_file(tree, &folder, GITIGNORE);
            }
            if self.options.use_vettrignore && has(&entries, VETTRIGNORE) {
                pruning.push_file(tree, &folder, VETTRIGNORE);
            }
            for entry in entries {
                let path = folder.join(&entry.name);
                if pruning.excludes(&path, entry.kind == EntryKind::Folder) {
                    continue;
                }
                let is_clutter = entry.name == ".git"
                    || entry.name == "node_modules" && !self.options.exhaustive;
                match entry.kind {
                    EntryKind::Folder if !is_clutter => {
                        pending.push((path, inherited.clone(), pruning.clone()))
                    }
                    EntryKind::File if let Some(kind) = file_kind(tree, &path) => {
                        roots.push(self.root(kind, &folder, Some(entry.name), &Ignores::default()));
                    }
                    EntryKind::Link if self.hides_package(&path) => strays.push(path),
                    _ if self.options.exhaustive => strays.push(path),
                    _ => {}
                }
            }
        }
        // An archive of which nothing could be read still needs a report that says so.
        let is_flawed = tree.flaws().is_some_and(|flaws| !flaws.whole.is_empty());
        if !strays.is_empty() || roots.is_empty() && is_flawed {
            strays.sort();
            let mut root = self.root(Kind::Unknown, top, None, &Ignores::default());
            root.members = Some(strays);
            root.use_vettrignore = false;
            roots.push(root);
        }
        roots.sort_by(|a, b| a.label.cmp(&b.label));
        roots
    }

    /// Whether a link stands for a folder, which may be a package that is not being checked.
    fn hides_package(&self, link: &Path) -> bool {
        let tree = &self.target.tree;
        tree.resolve(link).and_then(|real| tree.kind(&real)) == Some(EntryKind::Folder)
    }
}

fn has(entries: &[Entry], name: &str) -> bool {
    entries.iter().any(|entry| entry.name == name)
}

/// The plan or config of a folder that `--kind` says is one.
fn lone_file(kind: Kind, entries: &[Entry]) -> Option<OsString> {
    let usual = if kind == Kind::Plan {
        "plan.json"
    } else {
        "openclaw.json"
    };
    let files = || {
        entries
            .iter()
            .filter(|entry| entry.kind == EntryKind::File)
            .map(|entry| &entry.name)
    };
    let is_json = |name: &&OsString| {
        Path::new(name)
            .extension()
            .is_some_and(|extension| extension == "json")
    };
    files()
        .find(|name| *name == usual)
        .or_else(|| files().find(is_json))
        .cloned()
}

fn folder_kind(tree: &Tree, folder: &Path, entries: &[Entry]) -> Option<Kind> {
    let named = |test: fn(&str) -> bool| {
        entries
            .iter()
            .any(|entry| entry.kind != EntryKind::Folder && entry.name.to_str().is_some_and(test))
    };
    let has_manifest = has(entries, "openclaw.plugin.json");
    let declares_plugin = || {
        has(entries, "package.json")
            && read_json(tree, &folder.join("package.json"), "openclaw")
                .is_some_and(|package| package.get("openclaw").is_some_and(is_authors))
    };
    // The registry adds `_meta.json` to skills only, and also takes the plural file name.
    let from_registry = has(entries, "_meta.json");
    if named(is_skill_file) {
        let is_plugin = has_manifest && !from_registry && declares_plugin();
        return Some(if is_plugin { Kind::Plugin } else { Kind::Skill });
    }
    let is_bundle = || {
        BUNDLE_FOLDERS.iter().any(|name| {
            has(entries, name) && tree.kind(&folder.join(name).join("plugin.json")).is_some()
        })
    };
    let has_unread_manifest =
        has(entries, "clawdbot.plugin.json") || has(entries, "plugin.manifest.yaml");
    if has_manifest || has_unread_manifest || is_bundle() || declares_plugin() {
        return Some(Kind::Plugin);
    }
    (from_registry && named(|name| name.eq_ignore_ascii_case("skills.md"))).then_some(Kind::Skill)
}

/// The host keeps its own notes under `openclaw` in the npm project around each installed plugin.
fn is_authors(openclaw: &crate::parse::Node) -> bool {
    let is_hosts = |key: &str| matches!(key, "managedOverrides" | "managedPeerDependencies");
    let members = openclaw.as_object().unwrap_or_default();
    members.is_empty() || !members.iter().all(|member| is_hosts(&member.key))
}

fn file_kind(tree: &Tree, path: &Path) -> Option<Kind> {
    if path.file_name()? == "openclaw.json" {
        return Some(Kind::Config);
    }
    path.extension()
        .filter(|extension| *extension == "json" || *extension == "json5")?;
    let text = text_with(tree, path, "targets")?;
    // A plan with a syntax error needs checking most of all.
    let Ok(plan) = json::parse(&text, Dialect::Json5) else {
        return text.contains("protocolVersion").then_some(Kind::Plan);
    };
    let targets = plan.get("targets")?.as_array()?;
    let is_plan = plan.get("protocolVersion").is_some()
        || targets.iter().any(|target| target.get("ref").is_some());
    is_plan.then_some(Kind::Plan)
}

/// Parses leniently, and only a file that holds `word`: the rules report what the host refuses.
fn read_json(tree: &Tree, path: &Path, word: &str) -> Option<crate::parse::Node> {
    json::parse(&text_with(tree, path, word)?, Dialect::Json5).ok()
}

fn text_with(tree: &Tree, path: &Path, word: &str) -> Option<String> {
    (tree.kind(path)? == EntryKind::File).then_some(())?;
    let text = decode(tree.read(path, MAX_JSON_BYTES).ok()?.0).text;
    text.contains(word).then_some(text)
}
