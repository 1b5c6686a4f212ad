//! Reads a package's files within the limits, and records each one that it leaves.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use sha2::{Digest, Sha256};

use super::ignore::{GITIGNORE, Ignores};
use super::nested::{Found, Opener, is_only_archive};
use super::{Binary, Package, Root, Skip, Skipped, SourceFile, is_skill_file, slashed};
use crate::limits::Limits;
use crate::source::archive::Format;
use crate::source::{Entry, EntryKind, Flaw};
use crate::text::hex;

const LARGE_BYTES: u64 = 256 * 1024;

impl<'r> Package<'r> {
    pub fn load(root: &'r Root, limits: &Limits) -> Self {
        let mut ignores = root.ignores.clone();
        let ignore_problems = match root.use_vettrignore && root.file.is_none() {
            true => ignores.push_package_file(&root.tree, &root.folder),
            false => Vec::new(),
        };
        let mut loader = Loader {
            root,
            limits,
            files: Vec::new(),
            skipped: Vec::new(),
            digests: Vec::new(),
            listings: HashMap::new(),
            bytes_read: 0,
            text_bytes: 0,
            opener: Opener::new(root, limits),
        };
        loader.walk(ignores);
        loader.note_neighbours();

        let Loader {
            mut files,
            mut skipped,
            mut digests,
            listings,
            opener,
            ..
        } = loader;
        let flaws = opener.flaws;
        skipped.extend(flaws.iter().filter_map(|flawed| {
            Some(Skipped {
                path: flawed.path.clone(),
                skip: Skip::Listed(flawed.flaw.unread_because()?),
            })
        }));
        files.sort_by(|a, b| a.path.cmp(&b.path));
        skipped.sort_by(|a, b| a.path.cmp(&b.path));
        digests.sort();
        let by_path = files
            .iter()
            .map(|file| (file.path.clone(), Rc::clone(file)))
            .collect();
        Self {
            root,
            files,
            skipped,
            flaws,
            ignore_problems,
            sha256: hex(&Sha256::digest(digests.concat())),
            file_limit: limits.file_bytes,
            by_path: RefCell::new(by_path),
            listings,
        }
    }
}

struct Loader<'a> {
    root: &'a Root,
    limits: &'a Limits,
    files: Vec<Rc<SourceFile>>,
    skipped: Vec<Skipped>,
    /// One `path NUL digest LF` line for each file and link.
    digests: Vec<String>,
    listings: HashMap<String, Vec<Entry>>,
    bytes_read: u64,
    text_bytes: u64,
    opener: Opener,
}

impl Loader<'_> {
    /// Breadth first, so that a limit cuts the deepest files rather than the skill file.
    fn walk(&mut self, ignores: Ignores) {
        let (tree, top) = (&self.root.tree, &self.root.folder);
        let start: Vec<PathBuf> = match (&self.root.file, &self.root.members) {
            (Some(name), _) => vec![top.join(name)],
            (None, Some(members)) => members.clone(),
            (None, None) => vec![top.clone()],
        };
        let mut pending: std::collections::VecDeque<_> = start
            .into_iter()
            .map(|path| {
                (
                    tree.kind(&path).unwrap_or(EntryKind::File),
                    path,
                    ignores.clone(),
                )
            })
            .collect();
        let mut visited = 0;
        while let Some((kind, path, mut ignores)) = pending.pop_front() {
            visited += 1;
            if visited > self.limits.package_files || self.bytes_read > self.limits.package_bytes {
                return self.skip(&path, Skip::PackageTooLarge);
            }
            match kind {
                EntryKind::File => self.read(&path),
                EntryKind::Link => self.link(&path),
                EntryKind::Special => self.skip(&path, Skip::Special),
                EntryKind::Folder => {
                    let mut entries = match tree.list(&path) {
                        Ok(entries) => entries,
                        Err(cause) => {
                            self.skip(&path, Skip::Unreadable(cause.to_string()));
                            continue;
                        }
                    };
                    if self.root.use_gitignore
                        && entries.iter().any(|entry| entry.name == GITIGNORE)
                    {
                        ignores.push_file(tree, &path, GITIGNORE);
                    }
                    if let Some(folder) = path
                        .strip_prefix(top)
                        .ok()
                        .filter(|folder| folder.to_str().is_some())
                    {
                        self.listings.insert(slashed(folder), entries.clone());
                    }
                    entries.sort_by_key(|entry| !is_skill_file(&entry.name.to_string_lossy()));
                    for entry in entries {
                        let child = path.join(&entry.name);
                        let is_entry_file =
                            path == *top && is_skill_file(&entry.name.to_string_lossy());
                        if !is_entry_file
                            && ignores.excludes(&child, entry.kind == EntryKind::Folder)
                        {
                            self.skip(&child, Skip::Ignored);
                        } else if self.is_git_data(&child, entry.kind) {
                            self.skip(&child, Skip::GitData);
                        } else {
                            pending.push_back((entry.kind, child, ignores.clone()));
                        }
                    }
                }
            }
        }
    }

    /// A lone skill file may lie among unrelated files, so its folder is not read. But it must
    /// not pass for the whole skill.
    fn note_neighbours(&mut self) {
        let Root {
            tree,
            folder,
            file: Some(own),
            ..
        } = self.root
        else {
            return;
        };
        let Some(skill) = self
            .files
            .first()
            .filter(|file| is_skill_file(&file.path))
            .cloned()
        else {
            return;
        };
        for Entry { name, kind } in tree.list(folder).unwrap_or_default() {
            let spelt = name.to_string_lossy();
            let is_named = match kind {
                EntryKind::Folder => skill.text.contains(&format!("{spelt}/")),
                _ => name != *own && spelt.contains('.') && skill.text.contains(&*spelt),
            };
            if is_named {
                self.skip(&folder.join(&name), Skip::Beside);
            }
        }
    }

    fn relative(&self, path: &Path) -> String {
        match slashed(path.strip_prefix(&self.root.folder).unwrap_or(path)) {
            relative if relative.is_empty() => ".".to_owned(),
            relative => relative,
        }
    }

    fn skip(&mut self, path: &Path, skip: Skip) {
        self.skipped.push(Skipped {
            path: self.relative(path),
            skip,
        });
    }

    fn digest(&mut self, path: &Path, content: &[u8]) {
        self.digests.push(format!(
            "{}\0{}\n",
            self.relative(path),
            hex(&Sha256::digest(content))
        ));
    }

    fn read(&mut self, path: &Path) {
        let (bytes, size) = match self.root.tree.read(path, self.limits.file_bytes) {
            Ok(read) => read,
            Err(cause) => return self.skip(path, Skip::Unreadable(cause.to_string())),
        };
        self.bytes_read += bytes.len() as u64;
        self.digest(path, &bytes);
        let relative = self.relative(path);
        if let Some(binary) = Binary::detect(&relative, &bytes) {
            if !(self.open_archive(path, bytes, size) && is_only_archive(&relative, binary)) {
                self.skip(path, Skip::Binary(binary));
            }
            return;
        }
        self.add_text(relative, bytes, size);
    }

    fn add_text(&mut self, path: String, mut bytes: Vec<u8>, size: u64) {
        // Large files run out of room first, so that padding cannot crowd out a small one.
        let room = self.limits.package_bytes / if size > LARGE_BYTES { 10 } else { 5 };
        if self.text_bytes > room {
            return self.skipped.push(Skipped {
                path,
                skip: Skip::TooMuchText,
            });
        }
        self.text_bytes += size.min(self.limits.file_bytes);
        if size > self.limits.file_bytes {
            bytes.truncate(self.limits.file_bytes as usize);
            bytes.shrink_to_fit();
            let (path, skip) = (path.clone(), Skip::TooLarge { size });
            self.skipped.push(Skipped { path, skip });
        }
        self.files.push(Rc::new(SourceFile::new(path, bytes, size)));
    }

    /// Adds the members of an archive that starts with `bytes`; false if it is none.
    fn open_archive(&mut self, path: &Path, mut bytes: Vec<u8>, size: u64) -> bool {
        let relative = self.relative(path);
        if size > bytes.len() as u64 {
            if Format::sniff(&bytes).is_none() {
                return false;
            }
            if !self.opener.has_room_for(&relative, size) {
                return true;
            }
            let Ok((whole, _)) = self.root.tree.read(path, size) else {
                return false;
            };
            bytes = whole;
        }
        let Some(members) = self.opener.open(&relative, &bytes) else {
            return false;
        };
        for (path, found) in members {
            match found {
                Found::File(bytes) => {
                    let size = bytes.len() as u64;
                    self.add_text(path, bytes, size);
                }
                Found::Skipped(skip) => self.skipped.push(Skipped { path, skip }),
            }
        }
        true
    }

    fn link(&mut self, path: &Path) {
        let tree = &self.root.tree;
        let written = tree.link_target(path).unwrap_or_default();
        let target = written.to_string_lossy().into_owned();
        self.digest(path, target.as_bytes());
        let mut flaws = tree.flaws().into_iter().flat_map(|flaws| flaws.below(path));
        if flaws.any(|(_, flaw)| matches!(flaw, Flaw::LinkEscapes { .. })) {
            return;
        }
        let skip = match tree.resolve(path) {
            Some(real) if real.starts_with(&self.root.folder) => Skip::LinkInside,
            Some(real) if self.is_host_link(path, &real) => Skip::Listed("link to the host"),
            Some(_) => Skip::LinkOutside { target },
            None => Skip::BrokenLink { target },
        };
        self.skip(path, skip);
    }

    /// The host links each plugin that it installs back to itself.
    fn is_host_link(&self, link: &Path, real: &Path) -> bool {
        let host = match link {
            _ if link.ends_with("node_modules/openclaw") => Some(real),
            _ if link.ends_with("node_modules/.bin/openclaw") => real.parent(),
            _ => None,
        };
        host.is_some_and(|host| self.root.tree.kind(&host.join("openclaw.mjs")).is_some())
    }

    /// Git's own data in a real repository. Hooks, the config and foreign files are not.
    fn is_git_data(&self, path: &Path, kind: EntryKind) -> bool {
        let below = path.strip_prefix(&self.root.folder).unwrap_or(path);
        let parts: Vec<_> = below.iter().map(|part| part.to_string_lossy()).collect();
        let Some(at) = parts.iter().position(|part| part == ".git") else {
            return false;
        };
        let inside: Vec<&str> = parts[at + 1..].iter().map(|part| &**part).collect();
        let Some(git) = path.ancestors().nth(inside.len()) else {
            return false;
        };
        let is_hash =
            |name: &str| name.len() >= 38 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
        let is_data = kind == EntryKind::File
            && match inside.as_slice() {
                ["hooks", name] => name.ends_with(".sample"),
                ["objects", "pack", name] => {
                    name.starts_with("pack-") || *name == "multi-pack-index"
                }
                ["objects", "info", .., name] => name.contains("graph") || *name == "packs",
                ["objects", _, name] => is_hash(name),
                ["refs" | "logs", .., name] => !super::Language::detect(name, "").is_script(),
                ["info", "exclude" | "refs"] => true,
                ["index" | "packed-refs" | "description" | "shallow" | "COMMIT_EDITMSG"] => true,
                [name] => name.ends_with("HEAD"),
                _ => false,
            };
        is_data
            && ["HEAD", "objects", "refs"]
                .iter()
                .all(|name| self.root.tree.kind(&git.join(name)).is_some())
    }
}
