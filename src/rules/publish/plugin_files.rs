//! The files that ClawHub's client uploads for a plugin.

use std::collections::BTreeSet;

use crate::host::plugin::files::{names, normalize, trimmed};
use crate::package::{Ignores, Package};
use crate::parse::Node;
use crate::source::EntryKind;

#[rustfmt::skip]
const NEVER_PACKED: [&str; 17] = [
    ".git", ".svn", ".hg", "CVS", ".npmrc", ".npmignore", ".gitignore", ".DS_Store", "._*",
    ".*.swp", "*.orig", "npm-debug.log", "/node_modules", "/package-lock.json", "/yarn.lock",
    "/pnpm-lock.yaml", "/bun.lockb",
];

/// A bundle uploads as loose files. Dotfiles go too, and `.gitignore` is not read.
pub(super) fn loose(package: &Package, limit: usize) -> BTreeSet<String> {
    let root = package.root;
    let mut ignores = Ignores::default();
    ignores.push_patterns(
        &root.folder,
        [".git", "node_modules", ".clawhub/", ".clawdhub/"],
    );
    ignores.push_client_files(package, &[".clawhubignore", ".clawdhubignore"]);
    walk(package, "", ignores, limit, |_, _| {})
}

/// A code plugin uploads as the tarball that `npm pack` makes.
pub(super) fn packed(
    package: &Package,
    package_json: Option<&Node>,
    limit: usize,
) -> BTreeSet<String> {
    let root = package.root;
    let field = |key| package_json.and_then(|json| json.get(key));
    let listed = field("files").filter(|files| files.as_array().is_some());
    let named = named_files(package, package_json);
    // npm enters an ignored folder that leads to a named file, and then packs the rest of it too.
    let opened: Vec<_> = named
        .iter()
        .flat_map(|path| {
            path.match_indices('/')
                .take(32)
                .map(|(at, _)| format!("!/{}/", &path[..at]))
        })
        .collect();
    let mut files = walk(package, "", Ignores::default(), limit, |folder, ignores| {
        // `files` replaces the ignore file at the root, but not those below it.
        if listed.is_none() || !folder.is_empty() {
            let has_own = package.entry_kind(&joined(folder, ".npmignore")).is_some();
            let name = if has_own { ".npmignore" } else { ".gitignore" };
            ignores.push_file(&root.tree, &root.folder.join(folder), name);
        }
        if folder.is_empty() {
            ignores.push_patterns(&root.folder, opened.iter().map(String::as_str));
            ignores.push_patterns(&root.folder, NEVER_PACKED);
        }
    });
    if listed.is_some() {
        let patterns: Vec<_> = names(listed)
            .flat_map(|(entry, _)| listing_patterns(entry))
            .collect();
        let mut listing = Ignores::default();
        listing.push_patterns(&root.folder, patterns.iter().map(String::as_str));
        files.retain(|path| listing.excludes(&root.folder.join(path), false));
    }

    let always = package
        .list("")
        .into_iter()
        .map(|(name, _)| name)
        .filter(|name| is_always_packed(name));
    let always = always.chain(named);
    files.extend(always.filter(|path| package.entry_kind(path) == Some(EntryKind::File)));

    for name in bundled_dependencies(package_json) {
        let folder =
            normalize(package, &format!("node_modules/{name}")).filter(|_| files.len() < limit);
        files.extend(
            folder
                .into_iter()
                .flat_map(|folder| walk(package, &folder, Ignores::default(), limit, |_, _| {})),
        );
    }
    files
}

/// The files that npm packs because `package.json` names them.
fn named_files(package: &Package, package_json: Option<&Node>) -> Vec<String> {
    let field = |key| package_json.and_then(|json| json.get(key));
    // npm tidies the paths of programs, but uses these two as patterns, which `./` never matches.
    let modules = ["main", "browser"].into_iter().filter_map(field);
    let modules = modules.filter(|path| path.as_str().is_some_and(|path| !path.starts_with("./")));
    let programs = field("bin").and_then(Node::as_object).unwrap_or_default();
    modules
        .chain(field("bin"))
        .chain(programs.iter().take(100).map(|program| &program.node))
        .filter_map(|path| normalize(package, trimmed(path)?))
        .collect()
}

/// An entry of `files` as patterns that match what it lists.
fn listing_patterns(entry: &str) -> [String; 2] {
    let (sign, path) = entry
        .strip_prefix('!')
        .map_or(("/", entry), |path| ("!", path));
    let path = path.trim_start_matches("./").trim_matches('/');
    let path = if matches!(path, "" | ".") { "*" } else { path };
    [format!("{sign}{path}"), format!("{sign}{path}/**")]
}

fn is_always_packed(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().to_lowercase();
    name == "package.json"
        || matches!(stem.as_str(), "readme" | "copying" | "license" | "licence")
            && !name.ends_with(['~', '$'])
}

fn bundled_dependencies(package_json: Option<&Node>) -> Vec<&str> {
    let field = |key| package_json.and_then(|json| json.get(key));
    let bundled = field("bundleDependencies").or(field("bundledDependencies"));
    match (
        bundled.and_then(Node::as_bool),
        field("dependencies").and_then(Node::as_object),
    ) {
        (Some(true), Some(all)) => all.iter().map(|member| member.key.as_str()).collect(),
        _ => names(bundled).map(|(name, _)| name).collect(),
    }
}

fn joined(folder: &str, name: &str) -> String {
    if folder.is_empty() {
        name.to_owned()
    } else {
        format!("{folder}/{name}")
    }
}

/// The regular files below `top`, up to about `limit`. `enter` adds a folder's own ignore rules.
pub(super) fn walk(
    package: &Package,
    top: &str,
    ignores: Ignores,
    limit: usize,
    enter: impl Fn(&str, &mut Ignores),
) -> BTreeSet<String> {
    let mut files = BTreeSet::new();
    let mut pending = vec![(top.to_owned(), ignores)];
    while let Some((folder, mut ignores)) = pending.pop().filter(|_| files.len() < limit) {
        enter(&folder, &mut ignores);
        for (name, kind) in package.list(&folder) {
            let path = joined(&folder, &name);
            match kind {
                _ if ignores
                    .excludes(&package.root.folder.join(&path), kind == EntryKind::Folder) => {}
                EntryKind::Folder => pending.push((path, ignores.clone())),
                EntryKind::File => files.extend([path]),
                EntryKind::Link | EntryKind::Special => {}
            }
        }
    }
    files
}
