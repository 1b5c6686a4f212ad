//! `package.json`, and the lock files of npm, Yarn, pnpm and Bun.

use std::collections::BTreeMap;

use super::{Mention, Reader, Registry, Wanted, entries, lines};
use crate::parse::{Member, Node};
use crate::span::Span;

const SECTIONS: [&str; 4] = [
    "dependencies",
    "devDependencies",
    "optionalDependencies",
    "peerDependencies",
];
const LIFECYCLE: [&str; 7] = [
    "preinstall",
    "install",
    "postinstall",
    "prepublish",
    "preprepare",
    "prepare",
    "postprepare",
];

/// `name@version`, where the name may have a scope.
fn split_version(text: &str) -> (&str, &str) {
    match text.bytes().skip(1).position(|byte| byte == b'@') {
        Some(at) => (&text[..=at], &text[at + 2..]),
        None => (text, ""),
    }
}

/// A URL, a git address, or GitHub's `owner/repository` shorthand.
fn is_address(spec: &str) -> bool {
    let is_local = [
        "file:",
        "link:",
        "portal:",
        "patch:",
        "workspace:",
        "jsr:",
        "npm:",
        ".",
        "/",
        "~",
        "@",
    ];
    let is_hosted = ["github:", "gitlab:", "bitbucket:", "gist:", "git@"]
        .iter()
        .any(|start| spec.starts_with(start));
    let is_shorthand = spec.split('#').next().is_some_and(|path| {
        path.matches('/').count() == 1 && !path.ends_with('/') && !path.ends_with(".tgz")
    });
    !is_local.iter().any(|start| spec.starts_with(start))
        && (is_hosted || is_shorthand || spec.contains("://"))
}

/// Where a lock file takes a package from.
struct Download<'t> {
    name: &'t str,
    address: &'t str,
    /// The lock file holds a hash of the content.
    has_integrity: bool,
    span: Span,
}

impl<'t> Download<'t> {
    fn new(name: &'t str, address: &'t str, span: Span) -> Self {
        Self {
            name,
            address,
            has_integrity: false,
            span,
        }
    }

    /// The server, if it acts as a registry: by its layout, or as the content cannot change.
    fn registry(&self) -> Option<&'t str> {
        // A mirror on the user's own machine needs no encryption.
        let is_local = || {
            let url = url::Url::parse(self.address).ok();
            url.is_some_and(|url| matches!(url.host_str(), Some("localhost" | "127.0.0.1")))
        };
        let plain = self.address.strip_prefix("http://").filter(|_| is_local());
        let path = self.address.strip_prefix("https://").or(plain)?;
        (self.has_integrity || path.contains("/-/")).then(|| path.split('/').next())?
    }
}

impl Reader<'_, '_> {
    fn npm(&mut self, name: &str, spec: &str, span: Span) {
        let spec = spec.trim();
        let (name, spec) = match spec.strip_prefix("npm:") {
            Some(version) if !version.contains('@') && version.contains('.') => (name, version),
            Some(alias) => split_version(alias),
            None => (name, spec),
        };
        let wanted = if is_address(spec) {
            Wanted::Address
        } else {
            Wanted::Version
        };
        self.add(Registry::Npm, name, wanted(spec.to_owned()), span);
    }

    pub(super) fn npm_operand(&mut self, text: &str, span: Span) {
        let (name, spec) = split_version(text);
        match text.starts_with("git@") || is_address(name) {
            true => self.add(Registry::Npm, "", Wanted::Address(text.to_owned()), span),
            false => self.npm(name, spec, span),
        }
    }

    pub(super) fn package_json(&mut self, text: &str) {
        let Some(root) = self.json(text) else {
            return;
        };
        if self.mention == Mention::Locked {
            if let Some((name, version)) = root
                .get("name")
                .and_then(Node::as_str)
                .zip(root.get("version"))
            {
                self.npm(name, version.as_str().unwrap_or_default(), version.span);
            }
            return;
        }
        let pnpm_overrides = root.get("pnpm").and_then(|pnpm| pnpm.get("overrides"));
        let sections = SECTIONS
            .iter()
            .chain(&["overrides", "resolutions"])
            .map(|key| root.get(key));
        sections
            .chain([pnpm_overrides])
            .for_each(|section| self.section(entries(section), ""));
        let scripts = entries(root.get("scripts"))
            .iter()
            .filter(|script| LIFECYCLE.contains(&&*script.key));
        self.inventory
            .lifecycle_scripts
            .extend(scripts.map(|script| (self.file, script.clone())));
    }

    /// Overrides nest, and there `.` stands for the enclosing package.
    fn section(&mut self, members: &[Member], enclosing: &str) {
        for member in members {
            let name = if member.key == "." {
                enclosing
            } else {
                split_version(member.key.trim_start_matches("**/")).0
            };
            match member.node.as_str() {
                Some(spec) => {
                    let span = Span::new(member.key_span.start, member.node.span.end);
                    self.npm(name, spec, span);
                    if let Some(added) = self.inventory.dependencies.last_mut() {
                        added.alias = (added.name != name).then(|| name.to_owned());
                    }
                }
                None => self.section(
                    entries(Some(&member.node)),
                    &name[..name.floor_char_boundary(214)],
                ),
            }
        }
    }

    pub(super) fn package_lock(&mut self, text: &str) {
        let Some(root) = self.json(text) else {
            return;
        };
        let mut pending = vec![entries(root.get("packages").or(root.get("dependencies")))];
        let mut downloads = Vec::new();
        while let Some(members) = pending.pop() {
            for Member { key, node, .. } in members.iter().filter(|member| !member.key.is_empty()) {
                let name = node
                    .get("name")
                    .and_then(Node::as_str)
                    .or(key.rsplit("node_modules/").next())
                    .unwrap_or(key);
                if let Some(version) = node.get("version") {
                    self.npm(name, version.as_str().unwrap_or_default(), version.span);
                }
                let resolved = node.get("resolved").and_then(|resolved| {
                    Some(Download {
                        has_integrity: node.get("integrity").is_some(),
                        ..Download::new(name, resolved.as_str()?, resolved.span)
                    })
                });
                downloads.extend(resolved);
                pending.push(entries(node.get("dependencies")));
            }
        }
        self.downloads(&downloads);
    }

    /// A lock file's own registry is the server that most of it comes from. The rest is reported.
    fn downloads(&mut self, downloads: &[Download]) {
        let mut counts = BTreeMap::new();
        for server in downloads.iter().filter_map(Download::registry) {
            *counts.entry(server).or_insert(0) += 1;
        }
        let usual = counts
            .into_iter()
            .max_by_key(|&(_, count)| count)
            .map(|(server, _)| server);
        for download @ &Download {
            name,
            address,
            span,
            ..
        } in downloads
            .iter()
            .filter(|download| download.address.contains("://"))
        {
            match download.registry() {
                None => self.add(
                    Registry::Npm,
                    name,
                    Wanted::Address(address.to_owned()),
                    span,
                ),
                Some(server) if Some(server) != usual => self.add(
                    Registry::Npm,
                    name,
                    Wanted::Index(format!("https://{server}")),
                    span,
                ),
                Some(_) => {}
            }
        }
    }

    /// Yarn puts `version` under each name; pnpm and Bun write `name@version`.
    pub(super) fn text_lock(&mut self, text: &str) {
        let (mut name, mut downloads) = ("", Vec::new());
        let is_yarn = self.file.ends_with("yarn.lock");
        for (line, span) in lines(text) {
            let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
            let value = rest.trim_matches('"');
            match first {
                "version" | "version:" if is_yarn => self.npm(name, value, span),
                "resolved" => downloads.push(Download::new(name, value, span)),
                "resolution:" => {
                    let tarball = rest
                        .split_once("tarball: ")
                        .and_then(|(_, after)| after.split([',', '}']).next());
                    downloads.extend(tarball.map(|address| Download::new(name, address, span)));
                }
                _ if line.ends_with(':') || rest.starts_with("[\"") => {
                    let entry = rest
                        .strip_prefix("[\"")
                        .unwrap_or(first)
                        .trim_start_matches(['"', '\'', '/']);
                    let (found, version) = split_version(
                        entry
                            .split(['"', '\'', '('])
                            .next()
                            .unwrap_or(entry)
                            .trim_end_matches(':'),
                    );
                    if !version.is_empty() && found.len() <= 214 {
                        name = found;
                        if !is_yarn {
                            self.npm(name, version, span);
                        }
                    }
                }
                _ => {}
            }
        }
        self.downloads(&downloads);
    }

    pub(super) fn npmrc(&mut self, text: &str) {
        for (line, span) in lines(text).filter(|(line, _)| !line.starts_with(['#', ';'])) {
            if let Some((_, address)) = line
                .split_once('=')
                .filter(|(key, _)| key.trim_end().ends_with("registry"))
            {
                self.index(Registry::Npm, address.trim(), span);
            }
        }
    }
}
