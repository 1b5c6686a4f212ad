//! Opens a target wherever it is.

use url::Url;

use super::locator::{Locator, segments};
use super::net::Client;
use super::{MemoryNode, MemoryTree, Target, archive, clawhub, git, npm, open_path, packed};
use crate::error::{Error, Result};
use crate::limits::Limits;

#[derive(Clone, Copy, Debug)]
pub struct Fetcher<'a> {
    pub limits: &'a Limits,
    pub allow_private_hosts: bool,
    /// For `npm:` and `clawhub:`, in place of the user's usual one.
    pub registry: Option<&'a str>,
}

impl Fetcher<'_> {
    pub fn open(&self, locator: &Locator, label: &str) -> Result<Target> {
        let client = Client::new(self.limits, self.allow_private_hosts);
        let target = match locator {
            Locator::Path(path) => return open_path(path, self.limits),
            Locator::Url(url) => download(url, label, &client),
            Locator::Git(repository) => git::fetch(repository, label, &client),
            Locator::Npm(spec) => npm::fetch(spec, self.registry, label, client),
            Locator::Clawhub(spec) => clawhub::fetch(spec, self.registry, label, client),
        };
        target.map_err(|cause| Error::at(label, cause))
    }
}

fn download(url: &Url, label: &str, client: &Client) -> Result<Target> {
    let reply = client.get(url, "*/*")?.accept(|_| None)?;
    let mut parts = segments(url);
    let name = parts.pop().unwrap_or_default();
    if archive::stem(&name).is_some() || archive::Format::sniff(&reply.body).is_some() {
        let unpacked = packed::unpack(&reply.body, &name, "", &client.limits)?;
        return Ok(packed::unwrapped(label, &name, unpacked));
    }
    let text = reply
        .body
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(&reply.body);
    let has_frontmatter = text.starts_with(b"---");
    // A sign-in page or a viewer is not the skill, and must not be allowed in its place.
    let is_page = reply.has_type("html") && text.trim_ascii_start().starts_with(b"<");
    if is_page || !(has_frontmatter || name.to_ascii_lowercase().ends_with(".md")) {
        let what = if is_page {
            "a web page"
        } else {
            "something else"
        };
        return Err(Error::new(format!(
            "the server sent {what}, not an archive or a SKILL.md; for a repository, write git+ before the URL"
        )));
    }
    let file = if name.eq_ignore_ascii_case("skill.md") {
        &name
    } else {
        "SKILL.md"
    };
    let mut tree = MemoryTree::default();
    tree.insert(file.as_ref(), MemoryNode::File(reply.body));
    let mut target = Target::in_memory(label, parts.last().map_or("skill", String::as_str), tree);
    target.path = file.into();
    Ok(target)
}
