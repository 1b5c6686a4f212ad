//! Finds the folders that the host loads skills and plugins from.

use std::collections::HashSet;
use std::env;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{EntryKind, Target, Tree};
use crate::error::Error;

const STATE_FOLDER: &str = ".openclaw";
const FORMER_STATE_FOLDER: &str = ".clawdbot";
const SKILL_DEPTH: usize = 6;
const EXTRA_DEPTH: usize = 2;
const PACKAGE_MARKS: [&str; 3] = ["SKILL.md", "openclaw.plugin.json", "package.json"];

/// A folder that the host looks in.
#[derive(Clone, Debug)]
pub struct Shelf {
    pub path: PathBuf,
    pub holds_plugins: bool,
    /// Set when there are several workspaces, and only the agents of this one see it.
    pub workspace: Option<PathBuf>,
    /// How many folders down the host looks for a skill; nothing if it does not look at all.
    depth: Option<usize>,
    /// Where the target of a symlinked skill may lie, besides the shelf itself.
    link_roots: Vec<PathBuf>,
}

/// One entry of a shelf.
pub struct Installed {
    pub target: Target,
    /// The shelf's place in the order of precedence; the first wins.
    pub rank: usize,
    pub shelf: Shelf,
}

fn variable(name: &str) -> Option<String> {
    let value = env::var(name).ok()?;
    Some(value.trim().to_owned()).filter(|value| !value.is_empty())
}

fn below_home(text: &str, home: Option<PathBuf>) -> Option<PathBuf> {
    match Path::new(text.trim()).strip_prefix("~") {
        Ok(rest) => Some(home?.join(rest)),
        Err(_) => std::path::absolute(text.trim()).ok(),
    }
}

fn home() -> Option<PathBuf> {
    match variable("OPENCLAW_HOME") {
        Some(named) => below_home(&named, env::home_dir()),
        None => env::home_dir(),
    }
}

fn expanded(text: &str) -> Option<PathBuf> {
    below_home(text, home())
}

pub fn state_folder() -> Option<PathBuf> {
    if let Some(named) = variable("OPENCLAW_STATE_DIR") {
        return expanded(&named);
    }
    let [current, former] =
        [STATE_FOLDER, FORMER_STATE_FOLDER].map(|name| Some(home()?.join(name)));
    [current.clone(), former]
        .into_iter()
        .flatten()
        .find(|folder| folder.exists())
        .or(current)
}

pub fn config_file(state: &Path) -> PathBuf {
    let named = variable("OPENCLAW_CONFIG_PATH").and_then(|named| expanded(&named));
    named.unwrap_or_else(|| state.join("openclaw.json"))
}

fn path_in(value: &Value) -> Option<PathBuf> {
    expanded(value.as_str().filter(|text| !text.trim().is_empty())?)
}

fn paths_in(list: &Value) -> Vec<PathBuf> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(path_in)
        .collect()
}

/// Each agent's id and settings, from either form of the roster.
fn agents(config: &Value) -> Vec<(String, &Value)> {
    let keyed = config["agents"]["entries"]
        .as_object()
        .into_iter()
        .flatten();
    let listed = config["agents"]["list"].as_array().into_iter().flatten();
    let listed = listed.map(|agent| (agent["id"].as_str().unwrap_or("main"), agent));
    let all = keyed.map(|(id, agent)| (id.as_str(), agent)).chain(listed);
    all.map(|(id, agent)| (id.to_lowercase(), agent)).collect()
}

fn workspaces(state: &Path, config: &Value) -> Vec<PathBuf> {
    let base = path_in(&config["agents"]["defaults"]["workspace"]);
    let named = || expanded(&variable("OPENCLAW_WORKSPACE_DIR")?);
    let mut all = vec![
        base.clone()
            .or_else(named)
            .unwrap_or_else(|| state.join("workspace")),
    ];
    all.extend(agents(config).into_iter().map(|(id, agent)| {
        path_in(&agent["workspace"]).unwrap_or_else(|| match &base {
            Some(base) => base.join(id),
            None => state.join(format!("workspace-{id}")),
        })
    }));
    let mut seen = HashSet::new();
    all.retain(|path| seen.insert(path.clone()) && path.is_dir());
    all
}

/// Highest precedence first. `config` is the host's `openclaw.json`, or null.
pub fn shelves(state: &Path, config: &Value) -> Vec<Shelf> {
    let load = &config["skills"]["load"];
    let skills = |path: PathBuf| Shelf {
        path,
        holds_plugins: false,
        workspace: None,
        depth: Some(SKILL_DEPTH),
        link_roots: paths_in(&load["allowSymlinkTargets"]),
    };
    let following_links = |path| Shelf {
        link_roots: vec![PathBuf::from(std::path::MAIN_SEPARATOR_STR)],
        ..skills(path)
    };
    let plugins = |path| Shelf {
        holds_plugins: true,
        ..skills(path)
    };
    let workspaces = workspaces(state, config);
    let in_workspaces = |name: &str, shelf: &dyn Fn(PathBuf) -> Shelf| -> Vec<Shelf> {
        let own = |workspace: &PathBuf| Shelf {
            workspace: (workspaces.len() > 1).then(|| workspace.clone()),
            ..shelf(workspace.join(name))
        };
        workspaces.iter().map(own).collect()
    };

    let mut all = in_workspaces("skills", &skills);
    all.extend(in_workspaces(".agents/skills", &skills));
    all.extend(home().map(|home| Shelf {
        // Other agents read this folder too, so it is vetted even where the host leaves it out.
        depth: (state == home.join(STATE_FOLDER)).then_some(SKILL_DEPTH),
        ..following_links(home.join(".agents/skills"))
    }));
    all.push(following_links(state.join("skills")));
    let folders = state.join("agents");
    for agent in Tree::Disk.list(&folders).unwrap_or_default() {
        all.push(skills(
            folders.join(agent.name).join("agent/workshop-skills"),
        ));
    }
    all.extend(
        paths_in(&load["extraDirs"])
            .into_iter()
            .rev()
            .map(|path| Shelf {
                depth: Some(if path.ends_with("skills") {
                    SKILL_DEPTH
                } else {
                    EXTRA_DEPTH
                }),
                ..skills(path)
            }),
    );
    all.extend(
        paths_in(&config["plugins"]["load"]["paths"])
            .into_iter()
            .map(plugins),
    );
    all.extend(["npm/projects", "git", "extensions"].map(|name| plugins(state.join(name))));
    all.extend(in_workspaces(".openclaw/extensions", &plugins));
    all
}

/// What is on the shelves, each thing once, and whatever could not be opened.
pub fn contents(shelves: &[Shelf]) -> (Vec<Installed>, Vec<Error>) {
    let (mut found, mut failures, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for (rank, shelf) in shelves
        .iter()
        .enumerate()
        .filter(|(_, shelf)| shelf.path.exists())
    {
        let paths = shelf.entries().unwrap_or_else(|cause| {
            failures.push(Error::at(shelf.path.display(), cause));
            Vec::new()
        });
        for path in paths {
            match Target::local(&path) {
                Ok(target) if seen.insert(target.path.clone()) => found.push(Installed {
                    target,
                    rank,
                    shelf: shelf.clone(),
                }),
                Ok(_) => {}
                Err(error) => failures.push(error),
            }
        }
    }
    (found, failures)
}

impl Shelf {
    /// Each entry is a target of its own, so that a link to a skill leads to the skill.
    fn entries(&self) -> std::io::Result<Vec<PathBuf>> {
        let is_package = PACKAGE_MARKS
            .iter()
            .any(|name| self.path.join(name).is_file());
        if is_package || self.path.is_file() {
            return Ok(vec![self.path.clone()]);
        }
        let entries = Tree::Disk.list(&self.path)?.into_iter();
        let paths = entries
            .filter(|entry| entry.kind != EntryKind::Special)
            .map(|entry| self.path.join(entry.name));
        // A plugin can be a single file; a skill cannot.
        Ok(paths
            .filter(|path| path.is_dir() || self.holds_plugins && path.is_file())
            .collect())
    }

    /// Whether the host finds the skill at `path`, which starts with this shelf's own.
    pub fn offers_skill(&self, path: &Path) -> bool {
        let (Some(depth), Ok(below), Ok(real)) = (
            self.depth,
            path.strip_prefix(&self.path),
            path.canonicalize(),
        ) else {
            return false;
        };
        let is_skipped = |name: &std::ffi::OsStr| {
            name == "node_modules" || name.as_encoded_bytes().starts_with(b".")
        };
        let is_grouped = below.iter().any(|name| name == "skills");
        let mut roots = self.link_roots.iter().chain([&self.path]);
        below.iter().count() <= if is_grouped { SKILL_DEPTH } else { depth }
            && !below.iter().any(is_skipped)
            && roots.any(|root| root.canonicalize().is_ok_and(|root| real.starts_with(root)))
    }
}
