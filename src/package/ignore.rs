//! `.vettrignore` and `.gitignore`, as a stack of files from the outermost folder in.

use std::path::Path;
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::Package;
use super::decode::decode;
use crate::source::{EntryKind, Tree};
use crate::span::Span;

pub const VETTRIGNORE: &str = ".vettrignore";
pub const GITIGNORE: &str = ".gitignore";
const MAX_BYTES: u64 = 256 * 1024;

/// A name that no author's pattern means: only a pattern for everything matches it.
const ANY_NAME: &str = "\u{2603}x.\u{2603}";

#[derive(Clone, Debug)]
pub enum IgnoreProblem {
    /// The whole file was set aside.
    Unreadable(String),
    Invalid {
        span: Span,
        cause: String,
    },
    Excludes {
        span: Span,
        what: &'static str,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Ignores {
    layers: Vec<Arc<Gitignore>>,
}

impl Ignores {
    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        let mut matches = self
            .layers
            .iter()
            .rev()
            .map(|layer| layer.matched(path, is_folder));
        matches
            .find(|found| !found.is_none())
            .is_some_and(|found| found.is_ignore())
    }

    /// Adds patterns that are relative to `folder`.
    pub fn push_patterns<'a>(
        &mut self,
        folder: &Path,
        patterns: impl IntoIterator<Item = &'a str>,
    ) {
        self.push(GitignoreBuilder::new(folder), patterns);
    }

    /// Adds a package's ignore files as ClawHub's client reads them: as UTF-8 whatever they are,
    /// in any letter case, and with braces as plain characters.
    pub fn push_client_files(&mut self, package: &Package, names: &[&str]) {
        for file in names.iter().filter_map(|name| package.file(name)) {
            let text = String::from_utf8_lossy(file.bytes());
            // The client looks for a `!` before it drops a byte-order mark.
            let unmarked = text
                .strip_prefix('\u{FEFF}')
                .filter(|rest| !rest.starts_with('!'));
            let text = unmarked
                .unwrap_or(&text)
                .replace('{', "[{]")
                .replace('}', "[}]");
            let mut builder = GitignoreBuilder::new(&package.root.folder);
            let _ = builder.case_insensitive(true);
            self.push(builder, text.lines());
        }
    }

    fn push<'a>(
        &mut self,
        mut builder: GitignoreBuilder,
        patterns: impl IntoIterator<Item = &'a str>,
    ) {
        for pattern in patterns {
            // Git passes over a pattern that it cannot parse.
            let _ = builder.add_line(None, pattern);
        }
        if let Some(layer) = builder.build().ok().filter(|layer| !layer.is_empty()) {
            self.layers.push(Arc::new(layer));
        }
    }

    /// Adds `folder`'s ignore file called `name`, if it has a readable one.
    pub fn push_file(&mut self, tree: &Tree, folder: &Path, name: &str) {
        if let Some(Ok(bytes)) = read(tree, &folder.join(name)) {
            self.push_patterns(folder, decode(bytes).text.lines());
        }
    }

    /// Adds a package's own `.vettrignore`, less the patterns that would blind the check.
    pub(super) fn push_package_file(&mut self, tree: &Tree, folder: &Path) -> Vec<IgnoreProblem> {
        let decoded = match read(tree, &folder.join(VETTRIGNORE)) {
            None => return Vec::new(),
            Some(Err(cause)) => return vec![IgnoreProblem::Unreadable(cause)],
            Some(Ok(bytes)) if std::str::from_utf8(&bytes).is_err() || bytes.contains(&0) => {
                let encoding = decode(bytes).encoding.name();
                return vec![IgnoreProblem::Unreadable(format!(
                    "it is {encoding}, not UTF-8"
                ))];
            }
            Some(Ok(bytes)) => decode(bytes),
        };
        let (mut kept, mut problems, mut start) = (Vec::new(), Vec::new(), 0);
        for line in decoded.text.split('\n') {
            let span = Span::new(start, start + line.len());
            start = span.end + 1;
            match problem_with(line.trim(), span) {
                Some(problem) => problems.push(problem),
                None => kept.push(line.trim()),
            }
        }
        self.push_patterns(folder, kept);
        problems
    }

    /// Drops each layer that would exclude `path`, because the user named it.
    pub fn spare(&mut self, path: &Path) {
        self.layers.retain(|layer| {
            let mut below = path
                .ancestors()
                .take_while(|folder| *folder != layer.path());
            !below.any(|folder| layer.matched(folder, true).is_ignore())
        });
    }
}

fn read(tree: &Tree, path: &Path) -> Option<Result<Vec<u8>, String>> {
    Some(match tree.kind(path)? {
        EntryKind::File => match tree.read(path, MAX_BYTES) {
            Ok((_, size)) if size > MAX_BYTES => Err(format!("it is over {MAX_BYTES} bytes")),
            Ok((bytes, _)) => Ok(bytes),
            Err(cause) => Err(cause.to_string()),
        },
        _ => Err("it is not a regular file".to_owned()),
    })
}

/// What is wrong with a pattern that is valid but would match nothing.
pub fn why_futile(pattern: &str) -> Option<&'static str> {
    let mut after_backslashes = pattern.split('\\').skip(1);
    if pattern.starts_with("./") || pattern.starts_with("../") {
        Some(
            "a pattern cannot start with `./` or `../`; a leading `/` stands for this file's folder",
        )
    } else if !pattern.starts_with('#')
        && after_backslashes.any(|rest| rest.starts_with(char::is_alphanumeric))
    {
        Some("a pattern separates folders with `/` on every system")
    } else {
        None
    }
}

fn problem_with(pattern: &str, span: Span) -> Option<IgnoreProblem> {
    if let Some(cause) = why_futile(pattern) {
        let cause = cause.to_owned();
        return Some(IgnoreProblem::Invalid { span, cause });
    }
    let mut builder = GitignoreBuilder::new("");
    let matcher = match builder
        .add_line(None, pattern)
        .and_then(|builder| builder.build())
    {
        Ok(matcher) => matcher,
        Err(cause) => {
            return Some(IgnoreProblem::Invalid {
                span,
                cause: cause.to_string(),
            });
        }
    };
    let protected = [
        (ANY_NAME, "everything"),
        ("SKILL.md", "the skill file"),
        ("skill.md", "the skill file"),
        ("package.json", "package.json"),
        ("openclaw.plugin.json", "the plugin manifest"),
    ];
    let (_, what) = protected
        .into_iter()
        .find(|(name, _)| matcher.matched(name, false).is_ignore())?;
    Some(IgnoreProblem::Excludes { span, what })
}
