//! The user's policy on who may have written a package.

use super::declared;
use crate::package::Kind;
use crate::parse::Node;
use crate::parse::json::{self, Dialect};
use crate::rules::{Context, Finding};
use crate::span::Span;

/// A file and its field that names an author. The registry's `owner` is not the package's own word.
const SIGNED: [(&str, &str); 3] = [
    ("package.json", "author"),
    ("openclaw.plugin.json", "author"),
    ("_meta.json", "owner"),
];

struct Author {
    file: String,
    span: Span,
    /// A name, an address, or `Name <address>`.
    text: String,
}

pub(super) fn check(cx: &Context) {
    let policy = &cx.settings.policy;
    if !policy.require_author && policy.blocked_authors.is_empty() {
        return;
    }
    let authors = authors(cx);
    let is_named = authors
        .iter()
        .any(|author| author.file != "_meta.json" && !author.text.trim().is_empty());
    if policy.require_author && !is_named && matches!(cx.package.kind(), Kind::Skill | Kind::Plugin)
    {
        let file = cx
            .host
            .skills
            .first()
            .filter(|_| cx.package.kind() == Kind::Skill)
            .map_or("package.json", |skill| &skill.path);
        cx.report(
            Finding::new(
                "supply/missing-author",
                "The package names no `author`, and your settings require one.",
            )
            .in_file(file),
        );
    }
    let plain = |name: &str| name.trim().trim_start_matches('@').to_lowercase();
    for blocked in &policy.blocked_authors {
        let is_blocked = |author: &&Author| {
            author
                .text
                .split(['<', '>', '(', ')', ','])
                .chain([&*author.text])
                .any(|part| plain(part) == plain(blocked))
        };
        if let Some(author) = authors
            .iter()
            .find(is_blocked)
            .filter(|_| !plain(blocked).is_empty())
        {
            let message = format!("The package is by `{blocked}`, whom your settings block.");
            cx.report(Finding::new("supply/blocked-author", message).at(&author.file, author.span));
        }
    }
}

fn authors(cx: &Context) -> Vec<Author> {
    let mut authors = Vec::new();
    for skill in &cx.host.skills {
        declared(skill, "author")
            .chain(declared(skill, "authors"))
            .for_each(|node| collect(&skill.path, node, &mut authors));
        // Broken YAML leaves no tree, but the host's line reader still has the field.
        let field = skill
            .frontmatter
            .field("author")
            .filter(|_| skill.frontmatter.root.is_none());
        authors.extend(field.map(|field| Author {
            file: skill.path.clone(),
            span: field.span,
            text: field.text.clone(),
        }));
    }
    for (path, key) in SIGNED {
        let root = cx
            .package
            .file(path)
            .and_then(|file| json::parse(&file.text, Dialect::Json5).ok());
        root.iter()
            .filter_map(|root| root.get(key))
            .for_each(|node| collect(path, node, &mut authors));
    }
    authors
}

fn collect(file: &str, node: &Node, authors: &mut Vec<Author>) {
    authors.extend(node.as_str().map(|text| Author {
        file: file.to_owned(),
        span: node.span,
        text: text.to_owned(),
    }));
    let parts = [node.get("name"), node.get("email")].into_iter().flatten();
    parts
        .chain(node.as_array().unwrap_or_default())
        .for_each(|part| collect(file, part, authors));
}
