//! Tells from its spelling where a target is.

use std::path::{Path, PathBuf};

use url::Url;

use super::git::{Repository, Revision};
use super::net::without_secrets;
use super::{Tree, archive, clawhub};
use crate::error::{Error, Result};

const GITHUB: &str = "github.com";
const GIT_NAMES: [&str; 10] = [
    "branches",
    "config",
    "description",
    "hooks",
    "info",
    "logs",
    "objects",
    "packed-refs",
    "refs",
    "shallow",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Locator {
    Path(PathBuf),
    /// An archive or a skill file.
    Url(Url),
    Git(Repository),
    /// `name[@version]`.
    Npm(String),
    /// `[owner/]slug[@version]`.
    Clawhub(String),
}

impl Locator {
    /// A spelling with a scheme is never a path, so that no local file can pose as a download.
    pub fn parse(text: &str) -> Result<Self> {
        if let Some(spec) = text.strip_prefix("npm:") {
            return Ok(Self::Npm(spec.to_owned()));
        }
        if let Some(spec) = text.strip_prefix("clawhub:") {
            return Ok(Self::Clawhub(spec.to_owned()));
        }
        let git_prefix = ["git+", "git:", "github:"]
            .iter()
            .find_map(|prefix| text.strip_prefix(prefix));
        match git_prefix.filter(|rest| text.contains(':') && !rest.starts_with("//")) {
            Some(rest) => Ok(Self::Git(repository(&git_url(rest)?))),
            None if has_scheme(text) => Self::from_url(parse_url(text)?),
            None if text.starts_with("git@") && text.contains(':') => Err(https_only()),
            None => Self::from_path(text),
        }
    }

    /// As `parse`, but never a path.
    pub fn parse_url(text: &str) -> Result<Self> {
        match Self::parse(text)? {
            Self::Path(_) if !has_scheme(text) => {
                Err(Error::new("not a URL; it must start with https://"))
            }
            locator => Ok(locator),
        }
    }

    /// The target as reports show it.
    pub fn label(text: &str) -> String {
        let start = if text.starts_with("git+") || text.starts_with("git:h") {
            4
        } else {
            0
        };
        match Url::parse(&text[start..]) {
            Ok(url) if has_scheme(text) && without_secrets(&url) != url => {
                format!("{}{}", &text[..start], without_secrets(&url))
            }
            _ => text.to_owned(),
        }
    }

    /// Fetches `revision` of a repository, which may be a local one.
    pub fn at_revision(self, revision: &str) -> Result<Self> {
        let mut repository = match self {
            Self::Git(repository) if repository.revision == Revision::Default => repository,
            Self::Git(_) => return Err(Error::new("it names a ref already, so leave out --ref")),
            Self::Path(path) => repository(&file_url(&path)?),
            Self::Url(url) => repository(&url),
            _ => {
                return Err(Error::new(
                    "--ref is for git repositories; write name@version",
                ));
            }
        };
        repository.revision = Revision::Named(revision.to_owned());
        Ok(Self::Git(repository))
    }

    /// The place on disk that would be read, if there is one.
    pub fn local_path(&self) -> Option<PathBuf> {
        match self {
            Self::Path(path) => Some(path.clone()),
            Self::Git(Repository { url, .. }) if url.scheme() == "file" => {
                Some(url.to_file_path().unwrap_or_else(|()| url.path().into()))
            }
            _ => None,
        }
    }

    /// A working copy is taken as it is on disk, unless a ref is named.
    fn from_path(text: &str) -> Result<Self> {
        let path = Path::new(text);
        match text.rsplit_once('#') {
            Some((folder, revision)) if !path.exists() && is_repository(Path::new(folder)) => {
                Self::Path(folder.into()).at_revision(revision)
            }
            _ if is_bare(path) => Ok(Self::Git(repository(&file_url(path)?))),
            _ => Ok(Self::Path(path.to_owned())),
        }
    }

    fn from_url(url: Url) -> Result<Self> {
        let parts = segments(&url);
        let last = parts.last().map_or("", String::as_str);
        let is_archive = archive::stem(last).is_some();
        let is_on_github =
            matches!(url.host_str(), Some(host) if host.trim_start_matches("www.") == GITHUB);
        let is_git = page_marker(&url, &parts).is_some() && (is_on_github || !is_archive)
            || is_on_github && parts.len() == 2
            || parts.iter().any(|part| part.contains(".git@"))
            || last.ends_with(".git");
        if url.scheme() == "file" && !is_git {
            let path = url
                .to_file_path()
                .map_err(|()| Error::new("not a local path"))?;
            if !is_repository(&path) {
                return Ok(Self::Path(path));
            }
        }
        Ok(match clawhub::page(&url, &parts) {
            Some(spec) => Self::Clawhub(spec),
            None if is_git || url.scheme() == "file" => Self::Git(repository(&url)),
            None => Self::Url(url),
        })
    }
}

/// Any other file makes it a folder to scan: a skill must not pass by posing as a repository.
fn is_bare(path: &Path) -> bool {
    let is_gits = |name: &str| name.ends_with("HEAD") || GIT_NAMES.contains(&name);
    let has_only_gits = || {
        let entries = Tree::Disk.list(path).unwrap_or_default();
        entries
            .iter()
            .all(|entry| entry.name.to_str().is_some_and(is_gits))
    };
    path.extension().is_some_and(|extension| extension == "git")
        && path.join("HEAD").is_file()
        && has_only_gits()
}

fn is_repository(path: &Path) -> bool {
    is_bare(path) || path.join(".git").exists()
}

fn has_scheme(text: &str) -> bool {
    let is_scheme = |c: char| c.is_ascii_alphanumeric() || "+:".contains(c);
    text.split_once("://")
        .is_some_and(|(scheme, _)| scheme.len() > 1 && scheme.chars().all(is_scheme))
}

fn https_only() -> Error {
    Error::new("only HTTPS addresses are fetched; give the https:// address, or vet a local copy")
}

fn parse_url(text: &str) -> Result<Url> {
    let url = Url::parse(text).map_err(|cause| Error::at("not a valid URL", cause))?;
    match url.scheme() {
        "https" | "http" | "file" => Ok(url),
        _ => Err(https_only()),
    }
}

fn file_url(path: &Path) -> Result<Url> {
    let real = path
        .canonicalize()
        .map_err(|cause| Error::new(cause.to_string()))?;
    Url::from_file_path(real).map_err(|()| Error::new("not a local path"))
}

/// What may follow `git:`, as the host takes it: a URL, a path, `host/owner/repo` or `owner/repo`.
fn git_url(text: &str) -> Result<Url> {
    if has_scheme(text) {
        return parse_url(text);
    }
    if text.starts_with(['/', '.']) {
        let (path, revision) = text
            .rsplit_once('#')
            .map_or((text, None), |(path, revision)| (path, Some(revision)));
        let mut url = file_url(Path::new(path))?;
        url.set_fragment(revision);
        return Ok(url);
    }
    match text.split_once('/') {
        Some((host, _)) if host.contains('@') => Err(https_only()),
        Some((host, _)) if host.contains('.') => parse_url(&format!("https://{text}")),
        Some(_) => parse_url(&format!("https://{GITHUB}/{text}")),
        None => Err(Error::new(
            "write git:owner/repo, or the repository's https:// address",
        )),
    }
}

/// The parts of a URL's path, with their escapes undone.
pub(super) fn segments(url: &Url) -> Vec<String> {
    let parts = url.path().split('/').filter(|part| !part.is_empty());
    parts.map(unescaped).collect()
}

fn unescaped(text: &str) -> String {
    percent_encoding::percent_decode_str(text)
        .decode_utf8_lossy()
        .into_owned()
}

/// Where `tree` or `blob` stands in a link to a folder or file of a repository.
fn page_marker(url: &Url, parts: &[String]) -> Option<usize> {
    let is_web = url.scheme() != "file";
    (1..parts.len().saturating_sub(1)).find(|&at| {
        let follows_repository = parts[at - 1].ends_with(".git") || is_web && parts[at - 1] == "-";
        match parts[at].as_str() {
            "tree" => follows_repository || is_web && at == 2,
            "blob" => follows_repository || url.host_str() == Some(GITHUB) && at == 2,
            _ => false,
        }
    })
}

fn repository(given: &Url) -> Repository {
    let mut url = given.clone();
    url.set_query(None);
    url.set_fragment(None);
    let mut parts = segments(given);
    let revision = if let Some(at) = page_marker(given, &parts) {
        let mut rest = parts.split_off(at);
        // The scripts beside a skill file are part of the skill.
        if rest.remove(0) == "blob" && rest.len() > 1 {
            rest.pop();
        }
        parts.pop_if(|part| part == "-");
        Revision::WithFolder(rest.join("/"))
    } else if let Some(fragment) = given.fragment().filter(|fragment| !fragment.is_empty()) {
        Revision::Named(unescaped(fragment))
    } else {
        let path = parts.join("/");
        let marker = if url.scheme() == "file" { ".git@" } else { "@" };
        match path.find(marker).map(|at| at + marker.len() - 1) {
            Some(at) if !path[..at].ends_with('/') && at > 0 => {
                parts = path[..at].split('/').map(str::to_owned).collect();
                Revision::Named(path[at + 1..].to_owned())
            }
            _ => Revision::Default,
        }
    };
    if let Ok(mut path) = url.path_segments_mut() {
        path.clear().extend(&parts);
    }
    Repository { url, revision }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn described(text: &str) -> String {
        match Locator::parse(text) {
            Ok(Locator::Git(Repository { url, revision })) => format!("git {url} {revision:?}"),
            Ok(Locator::Url(_)) => "download".to_owned(),
            Ok(other) => format!("{other:?}"),
            Err(_) => "refused".to_owned(),
        }
    }

    #[test]
    fn each_spelling_leads_to_its_source() {
        for (text, expected) in [
            ("skills/notes", "Path(\"skills/notes\")"),
            ("git+notes", "Path(\"git+notes\")"),
            ("./npm:notes", "Path(\"./npm:notes\")"),
            ("npm:@acme/notes@1", "Npm(\"@acme/notes@1\")"),
            ("https://clawhub.ai/acme/notes", "Clawhub(\"acme/notes\")"),
            ("https://files.example/notes.zip?v=1", "download"),
            ("https://files.example/a/b/tree/notes.zip", "download"),
            ("https://github.com/a/b/archive/main.zip", "download"),
            (
                "https://git.example/a.git",
                "git https://git.example/a.git Default",
            ),
            (
                "https://git.example/a.git#v1",
                "git https://git.example/a.git Named(\"v1\")",
            ),
            (
                "https://git.example/a.git@x/y",
                "git https://git.example/a.git Named(\"x/y\")",
            ),
            (
                "git+https://me@git.example/a",
                "git https://me@git.example/a Default",
            ),
            (
                "git:git.example/a/b@v1",
                "git https://git.example/a/b Named(\"v1\")",
            ),
            ("git:a/b@x/y", "git https://github.com/a/b Named(\"x/y\")"),
            (
                "https://github.com/a/b/",
                "git https://github.com/a/b Default",
            ),
            (
                "https://github.com/a/b/tree/main/my%20skill",
                "git https://github.com/a/b WithFolder(\"main/my skill\")",
            ),
            (
                "https://github.com/a/b/blob/v1/x/SKILL.md",
                "git https://github.com/a/b WithFolder(\"v1/x\")",
            ),
            (
                "https://git.example/a/b/c/-/tree/v1/x",
                "git https://git.example/a/b/c WithFolder(\"v1/x\")",
            ),
            ("git@git.example:a/b.git", "refused"),
            ("ssh://git.example/a.git", "refused"),
            ("git://git.example/a.git", "refused"),
            ("git:ext::sh -c true", "refused"),
        ] {
            assert_eq!(described(text), expected, "{text}");
        }
    }

    #[test]
    fn a_label_holds_no_password_or_signature() {
        let label = Locator::label("git+https://me:word@git.example/a.git?key=1#v1");
        assert_eq!(label, "git+https://git.example/a.git#v1");
    }
}
