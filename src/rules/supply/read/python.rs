//! Requirements files, `pyproject.toml`, Python's lock files and a script's own header.

use super::{Reader, Registry, Wanted, entries, lines};
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node, toml};
use crate::span::Span;

const INDEX_OPTIONS: [&str; 5] = [
    "-i",
    "--index-url",
    "--extra-index-url",
    "-f",
    "--find-links",
];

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
        let (name, wanted) = match rest.strip_prefix('@').map(str::trim) {
            _ if text.contains("file:") => return,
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

    pub(super) fn requirements(&mut self, text: &str) {
        for (line, span) in
            lines(text).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
        {
            let line = line
                .split(" #")
                .next()
                .unwrap_or(line)
                .trim_end_matches(['\\', ' ']);
            match line
                .split_once([' ', '='])
                .filter(|_| line.starts_with('-'))
            {
                Some(("-e" | "--editable", target)) => self.requirement(target, span),
                Some((option, address))
                    if INDEX_OPTIONS.contains(&option) && address.contains("://") =>
                {
                    self.add(
                        Registry::Pypi,
                        "",
                        Wanted::Index(address.trim().to_owned()),
                        span,
                    );
                }
                Some(_) => {}
                None => self.requirement(line.split(" --").next().unwrap_or(line), span),
            }
        }
    }

    pub(super) fn python_toml(&mut self, text: &str) {
        let Ok(root) = toml::parse(text) else {
            return;
        };
        let at = |path| at(&root, path);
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
        if let Ok(root) = json::parse(text, Dialect::Json5) {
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
