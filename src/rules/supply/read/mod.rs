//! The npm and Python packages that a package asks for, wherever it says so.

mod npm;
mod python;

use std::collections::{HashMap, HashSet};

use super::declared;
use crate::facts::prose::is_mention;
use crate::facts::{Action, Fact, Setting, Tag, paths};
use crate::package::{Language, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node, SyntaxError};
use crate::rules::Context;
use crate::span::Span;

#[rustfmt::skip]
const INDEX_OPTIONS: [&str; 7] = [
    "-i", "--index-url", "--extra-index-url", "--index", "-f", "--find-links", "--registry",
];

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
    /// Another name that it is installed and imported under.
    pub alias: Option<String>,
    pub wanted: Wanted,
    pub mention: Mention,
    pub file: &'c str,
    pub span: Span,
    /// The document whose fence or inline code holds the command.
    quoted_in: Option<&'c SourceFile>,
}

impl Dependency<'_> {
    /// Whether a document shows the command only as something to avoid.
    pub fn is_warned_against(&self, cx: &Context) -> bool {
        self.quoted_in
            .is_some_and(|file| is_mention(&file.text, &cx.documents.markdown(file), self.span))
    }
}

#[derive(Default)]
pub(super) struct Inventory<'c> {
    pub dependencies: Vec<Dependency<'c>>,
    /// The scripts that npm runs unasked, each with its file.
    pub lifecycle_scripts: Vec<(&'c str, Member)>,
    /// Manifests and lock files that could not be parsed.
    pub unreadable: Vec<(&'c str, SyntaxError)>,
}

/// Adds what one file asks for.
struct Reader<'i, 'c> {
    inventory: &'i mut Inventory<'c>,
    file: &'c str,
    mention: Mention,
    quoted_in: Option<&'c SourceFile>,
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
        let mut lists = Vec::new();
        for file in &cx.package.files {
            let is_installed = file.path.split('/').any(|part| part == "node_modules");
            // Installers run on file systems that ignore case, too.
            let name = &*file.name().to_ascii_lowercase();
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
                "pyproject.toml" | "pipfile" | "poetry.lock" | "uv.lock" | "pdm.lock" => {
                    reader.python_toml(&file.text)
                }
                "pipfile.lock" => reader.pipfile_lock(&file.text),
                "setup.py" => reader.setup_py(&file.text),
                "setup.cfg" => reader.requirements_below(&file.text, "install_requires"),
                "environment.yml" | "environment.yaml" => {
                    reader.requirements_below(&file.text, "pip:")
                }
                _ if is_list => lists.push((file.path.clone(), mention)),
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
            inventory.command(fact);
        }
        for fact in cx
            .facts
            .with(Action::Run)
            .filter(|fact| fact.text.contains("pip"))
        {
            let named = with_values(fact.text.split(' '))
                .filter(|(option, _)| matches!(*option, "-r" | "--requirement"))
                .flat_map(|(_, path)| {
                    [fact.file.folder(), ""].map(|folder| paths::joined(folder, path))
                });
            lists.extend(named.flatten().map(|path| (path, Mention::Declared)));
        }
        inventory.requirement_lists(cx, lists);
        inventory
            .dependencies
            .sort_by_key(|dependency| dependency.mention);
        inventory
    }

    /// Reads each of these files once, and those that they include.
    fn requirement_lists(&mut self, cx: &Context<'c>, mut pending: Vec<(String, Mention)>) {
        if pending.is_empty() {
            return;
        }
        let files = cx.package.files.iter();
        let files: HashMap<_, _> = files.map(|file| (file.path.as_str(), file)).collect();
        let mut seen = HashSet::new();
        pending.reverse();
        while let Some((path, mention)) = pending.pop() {
            if let Some(&file) = files.get(&*path).filter(|file| seen.insert(&file.path)) {
                let includes = self.reader(&file.path, mention).requirements(&file.text);
                let found = includes
                    .iter()
                    .filter_map(|path| paths::joined(file.folder(), path));
                pending.extend(found.map(|path| (path, mention)));
            }
        }
    }

    /// A package on a command line, and any index that the command names.
    fn command(&mut self, fact: &'c Fact) {
        let (manager, text) = fact.target.split_once(':').unwrap_or_default();
        let is_recipe = !fact.tags.has(Tag::Sample)
            && matches!(fact.file.language, Language::Text | Language::OtherCode);
        let mention = match fact.setting {
            _ if fact.tags.has(Tag::Guessed) && !is_recipe => Mention::Guessed,
            Setting::Docs => Mention::Documented,
            _ => Mention::Declared,
        };
        let is_document = matches!(fact.file.language, Language::Markdown | Language::Text);
        let mut reader = self.reader(&fact.file.path, mention);
        reader.quoted_in = (is_document && fact.quote.is_some()).then_some(&*fact.file);
        reader.operand(manager, text, fact.span);
        // The options after a package that is run are that package's own.
        let is_installing = |word| matches!(word, "install" | "i" | "add");
        let own_words = match fact.text.split(' ').any(is_installing) {
            true => &fact.text,
            false => fact.text.split(text).next().unwrap_or_default(),
        };
        for (option, address) in with_values(own_words.split(' ')) {
            if let Some(registry) =
                Registry::of_manager(manager).filter(|_| INDEX_OPTIONS.contains(&option))
            {
                reader.index(registry, address, fact.span);
            }
        }
    }

    fn reader(&mut self, file: &'c str, mention: Mention) -> Reader<'_, 'c> {
        Reader {
            inventory: self,
            file,
            mention,
            quoted_in: None,
        }
    }
}

impl Reader<'_, '_> {
    fn add(&mut self, registry: Registry, name: &str, wanted: Wanted, span: Span) {
        let (name, mention, file) = (registry.canonical(name), self.mention, self.file);
        self.inventory.dependencies.push(Dependency {
            registry,
            name,
            alias: None,
            wanted,
            mention,
            file,
            span,
            quoted_in: self.quoted_in,
        });
    }

    fn index(&mut self, registry: Registry, address: &str, span: Span) {
        if address.contains("://") {
            self.add(registry, "", Wanted::Index(address.to_owned()), span);
        }
    }

    fn parsed(&mut self, result: Result<Node, SyntaxError>) -> Option<Node> {
        result
            .map_err(|error| self.inventory.unreadable.push((self.file, error)))
            .ok()
    }

    fn json(&mut self, text: &str) -> Option<Node> {
        self.parsed(json::parse(text, Dialect::Json5))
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

/// Each option with its value: `--name value`, `--name=value`, `-n value` or `-nvalue`.
fn with_values<'t>(
    words: impl Iterator<Item = &'t str>,
) -> impl Iterator<Item = (&'t str, &'t str)> {
    let mut words = words.peekable();
    std::iter::from_fn(move || {
        let word = words.find(|word| word.starts_with('-'))?;
        let attached = match word.starts_with("--") {
            true => word.split_once('='),
            false => word
                .split_at_checked(2)
                .filter(|(_, value)| !value.is_empty()),
        };
        let (option, value) = attached.unwrap_or_else(|| {
            (
                word,
                words
                    .next_if(|next| !next.starts_with('-'))
                    .unwrap_or_default(),
            )
        });
        Some((option, value.trim_matches(['"', '\''])))
    })
}

fn entries(node: Option<&Node>) -> &[Member] {
    node.and_then(Node::as_object).unwrap_or_default()
}
