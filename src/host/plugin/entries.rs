//! Which modules the host imports, and whether the installer accepts them.

use std::collections::HashMap;

use super::PACKAGE_JSON;
use super::fault::{Expected, Faults, Problem, Stops};
use super::files::{self, Document, Found, Read, Unusable, trimmed};
use crate::package::Package;
use crate::parse::Node;
use crate::parse::json::Dialect;
use crate::span::Span;

pub(super) const INDEX_FILES: [&str; 4] = ["index.ts", "index.js", "index.mjs", "index.cjs"];

#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// The file that the host imports.
    pub file: String,
    /// The file that `package.json` names, if it exists and is not `file`.
    pub source: Option<String>,
    /// Where `package.json` names it.
    pub span: Option<Span>,
    pub is_one_of_several: bool,
    /// A script at the top of a folder that has no other entry.
    pub(super) is_stray: bool,
}

impl Entry {
    pub fn stem(&self) -> &str {
        let name = self.file.rsplit('/').next().unwrap_or_default();
        split_suffix(name).map_or(name, |(stem, _)| stem)
    }
}

fn split_suffix(path: &str) -> Option<(&str, &str)> {
    path.rsplit_once('.')
        .filter(|(stem, suffix)| !stem.is_empty() && !stem.ends_with('/') && !suffix.contains('/'))
}

/// Where the host looks for the built output of a TypeScript entry, in order.
pub fn built_candidates(entry: &str) -> Vec<String> {
    let entry = entry.trim_end_matches('/').replace('\\', "/");
    let Some((stem, suffix)) = split_suffix(&entry) else {
        return Vec::new();
    };
    let suffixes = match suffix.to_ascii_lowercase().as_str() {
        "ts" | "tsx" => ["js", "mjs", "cjs"],
        "mts" => ["mjs", "js", "cjs"],
        "cts" => ["cjs", "js", "mjs"],
        _ => return Vec::new(),
    };
    let stem = stem.strip_prefix("./").unwrap_or(stem);
    let flattened = stem.strip_prefix("src/").map(|rest| format!("dist/{rest}"));
    let stems = flattened
        .into_iter()
        .chain([format!("dist/{stem}"), stem.to_owned()]);
    stems
        .flat_map(|stem| suffixes.map(|suffix| format!("{stem}.{suffix}")))
        .collect()
}

/// A path as `package.json` has it.
#[derive(Clone, Copy)]
struct Written<'a> {
    path: &'a str,
    span: Span,
}

impl<'a> Written<'a> {
    fn of(node: &'a Node) -> Option<Self> {
        Some(Self {
            path: trimmed(node)?,
            span: node.span,
        })
    }

    /// The file at `path`, which is this path or its built output.
    fn find(self, package: &Package, path: &str) -> Result<Option<String>, (Span, Problem)> {
        match files::locate(package, path) {
            Found::File(file) => Ok(Some(file)),
            Found::Missing => Ok(None),
            Found::Unusable(why) => Err((
                self.span,
                Problem::EntryUnusable {
                    written: path.to_owned(),
                    why,
                },
            )),
        }
    }

    /// The first of `candidates` that exists.
    fn find_first(
        self,
        package: &Package,
        candidates: &[String],
    ) -> Result<Option<String>, (Span, Problem)> {
        let mut found = candidates.iter().map(|path| self.find(package, path));
        found.find_map(Result::transpose).transpose()
    }

    fn missing(self) -> (Span, Problem) {
        (
            self.span,
            Problem::EntryMissing {
                written: self.path.to_owned(),
            },
        )
    }
}

/// The entry for a source path and its declared runtime file. A fault here stops the install.
fn resolve(
    package: &Package,
    source: Written,
    runtime: Option<Written>,
    faults: &mut Faults,
) -> Option<Entry> {
    let mut refuse =
        |(span, problem)| faults.add(Stops::Install, PACKAGE_JSON, Some(span), problem);
    let loaded = source.find(package, source.path).and_then(|on_disk| {
        let file = match runtime {
            Some(runtime) => runtime
                .find(package, runtime.path)?
                .ok_or_else(|| runtime.missing())?,
            None => {
                let path = files::normalize(package, source.path).unwrap_or_default();
                let mut candidates = built_candidates(&path);
                candidates.retain(|path| {
                    files::locate(package, path) != Found::Unusable(Unusable::DeadEnd)
                });
                let built = source.find_first(package, &candidates)?;
                built.or(on_disk.clone()).ok_or_else(|| source.missing())?
            }
        };
        Ok(Entry {
            source: on_disk.filter(|on_disk| *on_disk != file),
            file,
            span: Some(source.span),
            ..Entry::default()
        })
    });
    let entry = loaded.map_err(&mut refuse).ok()?;
    // Unlike the loader, the installer derives the built path from the path as it is spelled.
    let candidates = built_candidates(source.path);
    let has_source = entry.source.is_some()
        || files::normalize(package, source.path).as_ref() == Some(&entry.file);
    match source.find_first(package, &candidates) {
        _ if runtime.is_some() => {}
        Ok(Some(_)) => {}
        Ok(None) if candidates.is_empty() && has_source => {}
        Ok(None) if candidates.is_empty() => refuse(source.missing()),
        Ok(None) => refuse((
            source.span,
            Problem::NotBuilt {
                written: source.path.to_owned(),
            },
        )),
        Err(fault) => refuse(fault),
    }
    Some(entry)
}

pub(super) fn setup(
    package: &Package,
    metadata: Option<&Node>,
    faults: &mut Faults,
) -> Option<Entry> {
    let written = |key| Written::of(metadata?.get(key)?);
    let runtime = written("runtimeSetupEntry");
    let declares_entries = metadata?
        .get("extensions")
        .is_some_and(|list| !list.is_null());
    let Some(source) = written("setupEntry") else {
        if let Some(runtime) = runtime.filter(|_| declares_entries) {
            faults.add(
                Stops::Install,
                PACKAGE_JSON,
                Some(runtime.span),
                Problem::RuntimeSetupAlone,
            );
        }
        return None;
    };
    let mut own = Faults::default();
    let entry = resolve(package, source, runtime, &mut own);
    // Only the installer of native packages asks for built output.
    if declares_entries || entry.is_none() {
        faults.0.append(&mut own.0);
    }
    entry
}

/// The entries under `openclaw.extensions`; nothing if `package.json` makes no attempt at it.
pub(super) fn declared(
    package: &Package,
    metadata: Option<&Node>,
    faults: &mut Faults,
) -> Option<Vec<Entry>> {
    let metadata = metadata.filter(|node| !node.is_null())?;
    let mut refuse = |path: &str, expected, node: &Node| {
        let problem = Problem::field(path, expected, Some(node));
        faults.add(Stops::Load, PACKAGE_JSON, Some(node.span), problem);
    };
    if metadata.as_object().is_none() {
        refuse("openclaw", Expected::Object, metadata);
        return Some(Vec::new());
    }
    let list = metadata.get("extensions").filter(|node| !node.is_null())?;
    let Some(items) = list.as_array().filter(|items| !items.is_empty()) else {
        refuse(
            "openclaw.extensions",
            Expected::ListOf {
                min: 1,
                max: usize::MAX,
            },
            list,
        );
        return Some(Vec::new());
    };
    let runtime_list = metadata.get("runtimeExtensions");
    let runtime_items = runtime_list.and_then(Node::as_array).unwrap_or_default();
    for (key, items) in [("extensions", items), ("runtimeExtensions", runtime_items)] {
        for (index, item) in items
            .iter()
            .enumerate()
            .filter(|(_, item)| trimmed(item).is_none())
        {
            refuse(&format!("openclaw.{key}[{index}]"), Expected::Text, item);
        }
    }
    if !runtime_items.is_empty() && runtime_items.len() != items.len() {
        let problem = Problem::RuntimeCount {
            runtime: runtime_items.len(),
            sources: items.len(),
        };
        faults.add(
            Stops::Load,
            PACKAGE_JSON,
            runtime_list.map(|list| list.span),
            problem,
        );
        return Some(Vec::new());
    }

    let mut own = Faults::default();
    let mut entries = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let runtime = runtime_items.get(index).map(Written::of);
        if let (Some(source), None | Some(Some(_))) = (Written::of(item), runtime) {
            entries.extend(resolve(package, source, runtime.flatten(), &mut own));
        }
    }
    for entry in &mut entries {
        entry.is_one_of_several = items.len() > 1;
    }
    drop_namesakes(&mut entries, str::to_owned, &mut own);
    let mut entries = permitted(package, entries, &mut own);
    drop_namesakes(&mut entries, str::to_lowercase, &mut own);
    settle(&entries, own, faults);
    Some(entries)
}

/// Entries whose ids collide are all refused.
fn drop_namesakes(entries: &mut Vec<Entry>, id: fn(&str) -> String, faults: &mut Faults) {
    let mut first_and_count: HashMap<String, (String, usize)> = HashMap::new();
    for entry in entries.iter() {
        let (first, count) = first_and_count
            .entry(id(entry.stem()))
            .or_insert((entry.file.clone(), 0));
        *count += 1;
        if *count > 1 {
            let problem = Problem::SameStem {
                written: entry.file.clone(),
                other: first.clone(),
            };
            faults.add(Stops::Install, PACKAGE_JSON, entry.span, problem);
        }
    }
    entries.retain(|entry| first_and_count[&id(entry.stem())].1 == 1);
}

fn permitted(package: &Package, mut entries: Vec<Entry>, faults: &mut Faults) -> Vec<Entry> {
    // A folder that is refused stops the load by itself, and its code is still worth checking.
    files::check_permissions(package, "", Stops::Load, faults);
    entries.retain(|entry| files::check_permissions(package, &entry.file, Stops::Entry, faults));
    entries
}

/// The faults of single entries stop the load once no entry is left.
fn settle(entries: &[Entry], own: Faults, faults: &mut Faults) {
    faults.0.extend(own.0.into_iter().map(|mut fault| {
        if entries.is_empty() && !matches!(fault.problem, Problem::NotBuilt { .. }) {
            fault.stops = Stops::Load;
        }
        fault
    }));
}

/// What the host imports when nothing is declared: an index file, or else the first script.
pub(super) fn undeclared(package: &Package, faults: &mut Faults) -> Vec<Entry> {
    let index = INDEX_FILES
        .into_iter()
        .find(|name| files::is_present(package, name));
    let names = match index {
        Some(name) => vec![name.to_owned()],
        None if has_retired_declaration(package) => Vec::new(),
        None => {
            let names = package.list("").into_iter().map(|(name, _)| name);
            let is_file = |name: &str| {
                matches!(
                    files::locate(package, name),
                    Found::File(_) | Found::Unusable(Unusable::Link | Unusable::HardLink)
                )
            };
            names
                .filter(|name| is_script(name) && is_file(name))
                .collect()
        }
    };
    let mut own = Faults::default();
    let mut entries = Vec::new();
    for file in names {
        if package.exists(&file) {
            entries.push(Entry {
                file,
                is_stray: index.is_none(),
                ..Entry::default()
            });
        } else {
            let problem = Problem::EntryUnusable {
                written: file.clone(),
                why: Unusable::Outside,
            };
            own.add(Stops::Entry, &file, None, problem);
        }
    }
    if !entries.is_empty() {
        entries = permitted(package, entries, &mut own);
    }
    entries.truncate(1);
    settle(&entries, own, faults);
    entries
}

fn is_script(name: &str) -> bool {
    split_suffix(name).is_some_and(|(stem, suffix)| {
        let is_types = suffix.ends_with("ts") && stem.ends_with(".d");
        matches!(suffix, "ts" | "mts" | "cts" | "js" | "mjs" | "cjs")
            && !is_types
            && !name.to_lowercase().contains(".test.")
    })
}

/// Early installers left a file that points to npm; the host then looks no further.
fn has_retired_declaration(package: &Package) -> bool {
    let Read::Parsed(Document { root, .. }) = files::read(
        package,
        "openclaw.extension.json",
        Dialect::Strict,
        u64::MAX,
    ) else {
        return false;
    };
    root.get("type").and_then(Node::as_str) == Some("npm")
        && ["name", "npmSpec"]
            .iter()
            .all(|key| root.get(key).and_then(trimmed).is_some())
}

pub(super) fn report_undeclared(
    package_json: Option<&Document>,
    fallback: Option<&Entry>,
    faults: &mut Faults,
) {
    let span = package_json.map(|Document { root, .. }| {
        let keys = ["openclaw", "clawdbot", "moltbot", "main"];
        let member = keys.into_iter().find_map(|key| root.member(key));
        member.map_or(root.span, |member| {
            Span::new(member.key_span.start, member.node.span.end)
        })
    });
    let (stops, problem) = match fallback {
        Some(entry) => (
            Stops::Install,
            Problem::Undeclared {
                fallback: entry.file.clone(),
            },
        ),
        None => (Stops::Load, Problem::NoEntry),
    };
    faults.add(stops, PACKAGE_JSON, span, problem);
}

/// The host's registry throws on a channel id that is not a string.
pub(super) fn check_channel_id(metadata: Option<&Node>, faults: &mut Faults) {
    let id = metadata.and_then(|metadata| metadata.get("channel")?.get("id"));
    if let Some(id) = id.filter(|id| !id.is_null() && id.as_str().is_none()) {
        let problem = Problem::field("openclaw.channel.id", Expected::Text, Some(id));
        faults.add(Stops::Load, PACKAGE_JSON, Some(id.span), problem);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_output_is_sought_in_dist_and_then_beside_the_source() {
        let stems: Vec<_> = built_candidates("./src/a.mts")
            .into_iter()
            .step_by(3)
            .collect();
        assert_eq!(stems, ["dist/a.mjs", "dist/src/a.mjs", "src/a.mjs"]);
        assert!(built_candidates("./index.js").is_empty());
        assert!(built_candidates("lib.ts/index").is_empty());
    }
}
