//! Requirements files, `pyproject.toml`, Python's lock files and a script's own header.

use super::{INDEX_OPTIONS, Reader, Registry, Wanted, entries, lines, with_values};
use crate::parse::{Member, Node, toml};
use crate::span::Span;

fn at<'n>(root: &'n Node, path: &str) -> Option<&'n Node> {
    path.split('.').try_fold(root, |node, key| node.get(key))
}

fn items(node: Option<&Node>) -> &[Node] {
    node.and_then(Node::as_array).unwrap_or_default()
}

/// The repository or download that a table such as `{ git = "…", rev = "…" }` names.
fn address(table: &Node) -> Option<Wanted> {
    let text = |key: &str| table.get(key)?.as_str();
    let revision = text("resolved_reference")
        .or(text("rev"))
        .or(text("ref"))
        .map(|revision| format!("#{revision}"));
    let address = text("git")
        .or(text("url"))
        .or(text("file"))
        .filter(|_| text("type") != Some("legacy"))?;
    (address.contains("://") || address.starts_with("git@"))
        .then(|| Wanted::Address(format!("{address}{}", revision.unwrap_or_default())))
}

impl Reader<'_, '_> {
    /// `name[extra] >= 1 ; marker`, `name @ address`, or a bare address.
    pub(super) fn requirement(&mut self, text: &str, span: Span) {
        let text = text.split(';').next().unwrap_or(text).trim();
        let (name, rest) = text.split_at(
            text.find(|c: char| !c.is_alphanumeric() && !"-_.".contains(c))
                .unwrap_or(text.len()),
        );
        let rest = rest.trim_start();
        let rest = rest
            .strip_prefix('[')
            .and_then(|extras| extras.split_once(']'))
            .map_or(rest, |(_, after)| after.trim_start());
        let is_local = |address: &str| {
            let address = address.trim_start_matches(['@', ' ']);
            address.trim_start_matches("git+").starts_with("file:")
        };
        let (name, wanted) = match rest.strip_prefix('@').map(str::trim) {
            _ if name.is_empty() || is_local(text) || is_local(rest) => return,
            Some(address) if address.contains("://") => (name, Wanted::Address(address.to_owned())),
            Some(version) => (name, Wanted::Version(version.to_owned())),
            None if text.contains("://") => ("", Wanted::Address(text.to_owned())),
            None if rest.is_empty() || rest.starts_with(['=', '<', '>', '~', '!', '(']) => {
                (name, Wanted::Version(rest.replace([' ', '(', ')'], "")))
            }
            None => return,
        };
        self.add(Registry::Pypi, name, wanted, span);
    }

    /// Reads a requirements file, and returns the paths of those that it includes.
    pub(super) fn requirements(&mut self, text: &str) -> Vec<String> {
        let (mut includes, mut joined, mut first) = (Vec::new(), String::new(), None);
        // The blank line at the end closes a last line that is continued.
        for (line, span) in lines(text).chain([("", Span::default())]) {
            let start = *first.get_or_insert(span);
            let continued = line.strip_suffix('\\').filter(|_| !line.starts_with('#'));
            joined.push_str(continued.unwrap_or(line));
            if continued.is_none() {
                includes.extend(self.requirements_line(&joined, start));
                joined.clear();
                first = None;
            }
        }
        includes
    }

    fn requirements_line(&mut self, line: &str, span: Span) -> Option<String> {
        let words = line
            .split_whitespace()
            .take_while(|word| !word.starts_with('#'));
        let words: Vec<&str> = words.collect();
        let options = words.iter().position(|word| word.starts_with('-'));
        let (requirement, options) = words.split_at(options.unwrap_or(words.len()));
        self.requirement(&requirement.join(" "), span);
        let mut include = None;
        for (option, value) in with_values(options.iter().copied()) {
            match option {
                "-e" | "--editable" => self.requirement(value, span),
                "-r" | "--requirement" | "-c" | "--constraint" => {
                    self.index(Registry::Pypi, value, span);
                    include = Some(value.to_owned());
                }
                _ if INDEX_OPTIONS.contains(&option) => self.index(Registry::Pypi, value, span),
                _ => {}
            }
        }
        include
    }

    /// The indented lines below each line that is `opener`, as in `setup.cfg` and a conda environment.
    pub(super) fn requirements_below(&mut self, text: &str, opener: &str) {
        let mut open_at = None;
        for ((line, span), raw) in lines(text).zip(text.split('\n')) {
            let indent = raw.len() - raw.trim_start().len();
            let item = line
                .strip_prefix("- ")
                .unwrap_or(line)
                .trim_matches(['"', '\'']);
            if let Some(rest) = item.strip_prefix(opener) {
                open_at = Some(indent);
                self.requirements_line(rest.trim_start_matches([' ', '=']), span);
            } else if open_at.is_some_and(|outer| indent > outer || line.is_empty()) {
                self.requirements_line(item, span);
            } else {
                open_at = None;
            }
        }
    }

    pub(super) fn python_toml(&mut self, text: &str) {
        let Some(root) = self.parsed(toml::parse(text)) else {
            return;
        };
        let at = |path| at(&root, path);
        let indexes = ["tool.uv.index", "tool.poetry.source", "tool.pdm.source"].map(at);
        let addresses = indexes
            .into_iter()
            .flat_map(items)
            .map(|index| index.get("url"));
        for address in addresses.chain([at("tool.uv.index-url")]).flatten() {
            self.index(
                Registry::Pypi,
                address.as_str().unwrap_or_default(),
                address.span,
            );
        }
        let groups = ["project.optional-dependencies", "dependency-groups"]
            .map(at)
            .into_iter()
            .flat_map(entries);
        let lists = [
            "project.dependencies",
            "build-system.requires",
            "tool.uv.dev-dependencies",
        ]
        .map(at);
        for item in lists
            .into_iter()
            .chain(groups.map(|group| Some(&group.node)))
            .flat_map(items)
        {
            self.requirement(item.as_str().unwrap_or_default(), item.span);
        }
        let tables = [
            "tool.poetry.dependencies",
            "tool.poetry.dev-dependencies",
            "tool.uv.sources",
            "packages",
            "dev-packages",
        ]
        .map(at);
        let groups = entries(at("tool.poetry.group"))
            .iter()
            .map(|group| group.node.get("dependencies"));
        tables
            .into_iter()
            .chain(groups)
            .for_each(|table| self.table(entries(table)));
        for package in items(at("package")) {
            if let Some(name) = package.get("name") {
                self.package(name.as_str().unwrap_or_default(), package, name.span);
            }
        }
    }

    pub(super) fn pipfile_lock(&mut self, text: &str) {
        if let Some(root) = self.json(text) {
            self.table(entries(root.get("default")));
            self.table(entries(root.get("develop")));
        }
    }

    fn table(&mut self, members: &[Member]) {
        for member in members.iter().filter(|member| member.key != "python") {
            self.package(&member.key, &member.node, member.key_span);
        }
    }

    /// `details` is a version, or a table with a version or a source.
    fn package(&mut self, name: &str, details: &Node, span: Span) {
        let version = details
            .get("version")
            .unwrap_or(details)
            .as_str()
            .unwrap_or_default();
        let wanted = address(details.get("source").unwrap_or(details))
            .unwrap_or_else(|| Wanted::Version(version.to_owned()));
        self.add(Registry::Pypi, name, wanted, span);
    }

    /// The header that `uv run` and `pipx run` install from.
    pub(super) fn inline_script(&mut self, text: &str) {
        if let Some(start) = text.find("# /// script") {
            self.quoted_list(text, start, "dependencies");
        }
    }

    pub(super) fn setup_py(&mut self, text: &str) {
        self.quoted_list(text, 0, "install_requires");
    }

    /// The strings of the first `name = [...]` from `start` on.
    fn quoted_list(&mut self, text: &str, start: usize, name: &str) -> Option<()> {
        let (_, after_name) = text[start..].split_once(name)?;
        let mut rest = after_name
            .trim_start()
            .strip_prefix('=')?
            .trim_start()
            .strip_prefix('[')?;
        loop {
            rest = &rest[rest.find(['"', '\'', ']'])?..];
            let quote = rest.chars().next().filter(|&c| c != ']')?;
            let (item, after) = rest[1..].split_once(quote)?;
            self.requirement(
                item,
                Span::new(text.len() - rest.len(), text.len() - after.len()),
            );
            rest = after;
        }
    }
}
