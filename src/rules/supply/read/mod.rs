//! The npm and Python packages that a package asks for, wherever it says so.

mod npm;
mod python;

use super::declared;
use crate::facts::{Action, Setting, Tag};
use crate::package::Language;
use crate::parse::{Member, Node};
use crate::rules::Context;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Registry {
    Npm,
    Pypi,
}

/// How a dependency is asked for, the most deliberate first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mention {
    /// In a manifest, an install spec or a script.
    Declared,
    /// In a command that the documentation shows.
    Documented,
    /// In text that reads like a command, where any word may follow.
    Guessed,
    /// In a lock file, or shipped in `node_modules`.
    Locked,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    /// A version or a range as written. Empty for any.
    Version(String),
    /// A repository or a download instead of the registry.
    Address(String),
    /// A server that stands in for the registry.
    Index(String),
}

#[derive(Debug)]
pub(super) struct Dependency<'c> {
    pub registry: Registry,
    /// Empty when there is only an address.
    pub name: String,
    pub wanted: Wanted,
    pub mention: Mention,
    pub file: &'c str,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Inventory<'c> {
    pub dependencies: Vec<Dependency<'c>>,
    /// The scripts that npm runs unasked, each with its file.
    pub lifecycle_scripts: Vec<(&'c str, Member)>,
}

/// Adds what one file asks for.
struct Reader<'i, 'c> {
    inventory: &'i mut Inventory<'c>,
    file: &'c str,
    mention: Mention,
}

impl Registry {
    fn of_manager(manager: &str) -> Option<Self> {
        match manager.trim().to_ascii_lowercase().as_str() {
            "npm" | "node" | "npx" | "pnpm" | "yarn" | "bun" => Some(Self::Npm),
            "pip" | "pip3" | "pipx" | "uv" | "uvx" | "python" => Some(Self::Pypi),
            _ => None,
        }
    }

    /// The one spelling of a name. PyPI takes any case, and `_` or `.` for `-`.
    pub fn canonical(self, name: &str) -> String {
        match self {
            Self::Npm => name.to_owned(),
            Self::Pypi => name.to_lowercase().replace(['_', '.'], "-"),
        }
    }
}

impl<'c> Inventory<'c> {
    pub fn of(cx: &Context<'c>) -> Self {
        let mut inventory = Self::default();
        for file in &cx.package.files {
            let is_installed = file.path.split('/').any(|part| part == "node_modules");
            let name = file.name();
            let is_lock = name.contains("lock") || name == "npm-shrinkwrap.json";
            let mention = if is_installed || is_lock && file.language != Language::Python {
                Mention::Locked
            } else {
                Mention::Declared
            };
            let mut reader = inventory.reader(&file.path, mention);
            let is_list = (name.ends_with(".txt") || name.ends_with(".in"))
                && (name.contains("requirements")
                    || name.starts_with("constraints")
                    || file.folder().ends_with("requirements"));
            match name {
                "package.json" => reader.package_json(&file.text),
                "package-lock.json" | "npm-shrinkwrap.json" => reader.package_lock(&file.text),
                "yarn.lock" | "pnpm-lock.yaml" | "bun.lock" => reader.text_lock(&file.text),
                ".npmrc" => reader.npmrc(&file.text),
                "pyproject.toml" | "Pipfile" | "poetry.lock" | "uv.lock" | "pdm.lock" => {
                    reader.python_toml(&file.text)
                }
                "Pipfile.lock" => reader.pipfile_lock(&file.text),
                "setup.py" => reader.setup_py(&file.text),
                _ if is_list => reader.requirements(&file.text),
                _ if file.language == Language::Python => reader.inline_script(&file.text),
                _ => {}
            }
        }
        for skill in &cx.host.skills {
            let mut reader = inventory.reader(&skill.path, Mention::Declared);
            declared(skill, "install")
                .filter_map(Node::as_array)
                .flatten()
                .for_each(|spec| reader.install_spec(spec));
        }
        for fact in cx.facts.with(Action::Install) {
            let (manager, text) = fact.target.split_once(':').unwrap_or_default();
            let mention = match fact.setting {
                _ if fact.tags.has(Tag::Guessed) => Mention::Guessed,
                Setting::Docs => Mention::Documented,
                _ => Mention::Declared,
            };
            inventory
                .reader(&fact.file.path, mention)
                .operand(manager, text, fact.span);
        }
        inventory
            .dependencies
            .sort_by_key(|dependency| dependency.mention);
        inventory
    }

    fn reader(&mut self, file: &'c str, mention: Mention) -> Reader<'_, 'c> {
        Reader {
            inventory: self,
            file,
            mention,
        }
    }
}

impl Reader<'_, '_> {
    fn add(&mut self, registry: Registry, name: &str, wanted: Wanted, span: Span) {
        let (name, mention, file) = (registry.canonical(name), self.mention, self.file);
        self.inventory.dependencies.push(Dependency {
            registry,
            name,
            wanted,
            mention,
            file,
            span,
        });
    }

    /// A spec that the host drops counts too: the agent can still read it and act on it.
    fn install_spec(&mut self, spec: &Node) {
        let kind = spec
            .get("kind")
            .or(spec.get("type"))
            .and_then(Node::as_str)
            .unwrap_or_default();
        let listed = spec
            .get("packages")
            .and_then(Node::as_array)
            .unwrap_or_default();
        for package in spec.get("package").into_iter().chain(listed) {
            self.operand(
                kind,
                package.as_str().unwrap_or_default().trim(),
                package.span,
            );
        }
    }

    /// What follows `install` on a package manager's command line.
    fn operand(&mut self, manager: &str, text: &str, span: Span) {
        match Registry::of_manager(manager) {
            Some(Registry::Npm) => self.npm_operand(text, span),
            Some(Registry::Pypi) => self.requirement(text, span),
            None => {}
        }
    }
}

/// Each line without its outer blanks, and where that is.
fn lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    text.split('\n').scan(0, |next, line| {
        let start = *next + line.len() - line.trim_start().len();
        *next += line.len() + 1;
        Some((line.trim(), Span::new(start, start + line.trim().len())))
    })
}

fn entries(node: Option<&Node>) -> &[Member] {
    node.and_then(Node::as_object).unwrap_or_default()
}
