//! Reads one commit of a git repository straight from its objects. With no checkout, no filter
//! or hook runs, and no attribute can leave a file out.

mod files;
mod process;

use process::Git;
use url::Url;

use super::Target;
use super::archive::tidy;
use super::locator::segments;
use super::net::{Client, below, without_secrets};
use crate::error::{Error, Result};
use crate::limits::Limits;

const FETCH: [&str; 4] = ["fetch", "--quiet", "--no-tags", "--no-recurse-submodules"];
const WITHOUT_CONTENT: &str = "--filter=blob:none";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repository {
    pub url: Url,
    pub revision: Revision,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Revision {
    Default,
    /// A branch, tag or commit.
    Named(String),
    /// `ref/folder`, as in a link to a web page. Only the server knows where the ref ends.
    WithFolder(String),
}

pub(super) fn fetch(repository: &Repository, label: &str, client: &Client) -> Result<Target> {
    let Repository { url, revision } = repository;
    let says = |error: &Error, words: &str| error.to_string().contains(words);
    // A fetch, unlike a clone, does not take on the server's kind of hash.
    let read = |url: &Url| {
        let with_hash = |hash| {
            read(
                &Git::new(url, hash, client)?,
                url,
                revision,
                label,
                &client.limits,
            )
        };
        match with_hash("sha1") {
            Err(error) if says(&error, "algorithm") || says(&error, "object format") => {
                with_hash("sha256")
            }
            outcome => outcome,
        }
    };
    match read(url) {
        Err(error) if says(&error, "returned error: 30") => read(&moved_to(url, client)?),
        outcome => outcome,
    }
}

/// Git may follow no redirect, since the guard would not see it. So they are followed here.
fn moved_to(url: &Url, client: &Client) -> Result<Url> {
    let mut probe = below(url, &["info", "refs"]);
    probe.set_query(Some("service=git-upload-pack"));
    let mut moved = without_secrets(&client.get(&probe, "*/*")?.url);
    if moved.origin() == url.origin() {
        // These fail only for an address without a host.
        let _ = moved.set_username(url.username());
        let _ = moved.set_password(url.password());
    }
    let path = moved.path().strip_suffix("/info/refs").map(str::to_owned);
    moved
        .set_path(&path.ok_or_else(|| {
            Error::new("the server redirects to something that is no repository")
        })?);
    Ok(moved)
}

fn read(git: &Git, url: &Url, revision: &Revision, label: &str, limits: &Limits) -> Result<Target> {
    let (wanted, folder) = match revision {
        Revision::Default => ("HEAD".to_owned(), String::new()),
        Revision::Named(name) => (find_ref(git, &[name])?.0, String::new()),
        Revision::WithFolder(path) => {
            let ends = path
                .match_indices('/')
                .map(|(at, _)| at)
                .chain([path.len()]);
            let names: Vec<_> = ends.map(|end| &path[..end]).collect();
            let (found, name) = find_ref(git, &names)?;
            (found, tidy(&path[name.len()..]))
        }
    };
    let commit = fetch_commit(git, &wanted, !folder.is_empty())?;
    let unpacked = files::read(git, &commit, &folder, limits)?;
    let name = match folder.rsplit('/').next().filter(|name| !name.is_empty()) {
        Some(name) => name.to_owned(),
        None => segments(url)
            .pop()
            .unwrap_or_default()
            .trim_end_matches(".git")
            .to_owned(),
    };
    let mut target = Target::in_memory(label, &name, unpacked.into_tree()).narrowed(&folder)?;
    target.resolved = (commit != wanted).then(|| format!("commit {commit}"));
    Ok(target)
}

/// What to fetch, and which of `names` that is. The first name may be a commit instead.
fn find_ref<'n>(git: &Git, names: &[&'n str]) -> Result<(String, &'n str)> {
    let is_plain = |name: &&str| {
        !name.is_empty()
            && !name.starts_with(['-', '+'])
            && !name.contains(|c: char| c.is_control() || " :^~*?[\\".contains(c))
    };
    let plain: Vec<&str> = names.iter().copied().take_while(is_plain).collect();
    let Some(&first) = plain.first() else {
        return Err(Error::new(
            "the ref is not a valid branch, tag or commit name",
        ));
    };
    let listing = git.run(&[&["ls-remote", "origin"], &plain[..]].concat())?;
    let refs: Vec<_> = listing
        .lines()
        .filter_map(|line| line.split('\t').nth(1))
        .collect();
    for &name in plain.iter().rev() {
        // A branch can be named after a commit, to pose as it.
        if is_commit_id(name) && name.len() >= 40 {
            break;
        }
        let spellings = [
            name.to_owned(),
            format!("refs/heads/{name}"),
            format!("refs/tags/{name}"),
            format!("refs/remotes/{name}"),
        ];
        let mut found = spellings
            .into_iter()
            .filter(|full| refs.contains(&full.as_str()));
        match (found.next(), found.next()) {
            (Some(full), None) => return Ok((full, name)),
            (Some(one), Some(other)) => {
                return Err(Error::new(format!(
                    "`{name}` is ambiguous; write {one} or {other}"
                )));
            }
            _ => {}
        }
    }
    match is_commit_id(first) {
        true => Ok((first.to_owned(), first)),
        false => Err(Error::new(format!(
            "the repository has no branch or tag `{first}`"
        ))),
    }
}

fn is_commit_id(name: &str) -> bool {
    name.len() >= 7 && name.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// For one folder of a repository, the content of files is left to be fetched as needed.
fn fetch_commit(git: &Git, wanted: &str, is_partial: bool) -> Result<String> {
    let filter = is_partial.then_some(WITHOUT_CONTENT);
    let fetch = |args: &[&str]| git.run(&[&FETCH, filter.as_slice(), args].concat());
    let name = match fetch(&["--depth=1", "origin", wanted]) {
        Ok(_) => "FETCH_HEAD",
        // A repository that is served as plain files can only be fetched whole.
        Err(error) if error.to_string().contains("shallow") && !is_commit_id(wanted) => {
            fetch(&["origin", wanted])?;
            "FETCH_HEAD"
        }
        // No server takes a shortened id, and some take no id at all.
        Err(_) if is_commit_id(wanted) => {
            fetch(&[
                "origin",
                "+refs/heads/*:refs/fetched/heads/*",
                "+refs/tags/*:refs/fetched/tags/*",
            ])?;
            // A detached HEAD is on no branch, and a repository need not have one.
            let _ = fetch(&["origin", "+HEAD:refs/fetched/HEAD"]);
            wanted
        }
        Err(error) => return Err(error),
    };
    git.run(&[
        "rev-parse",
        "--verify",
        "--quiet",
        &format!("{name}^{{commit}}"),
    ])
    .map_err(|_| Error::new(format!("the repository has no commit `{wanted}`")))
}
