//! Fetches a skill from ClawHub, with nothing but `skills/{slug}` and `download`.

use std::collections::BTreeMap;
use std::env;

use serde::Deserialize;
use serde::de::IgnoredAny;
use url::Url;

use super::archive::Unpacked;
use super::net::{Client, Reply, below};
use super::{Target, packed};
use crate::error::{Error, Result};

const DEFAULT_REGISTRY: &str = "https://clawhub.ai";
const MAX_OWNERS_LISTED: usize = 20;

#[derive(Debug, PartialEq, Eq)]
struct Reference<'a> {
    owner: Option<&'a str>,
    slug: &'a str,
    /// A version or a tag.
    version: Option<&'a str>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Listing {
    skill: Skill,
    latest_version: Option<Version>,
    owner: Option<Owner>,
    moderation: Option<Moderation>,
}

#[derive(Deserialize)]
struct Skill {
    slug: Option<String>,
    tags: Option<BTreeMap<String, IgnoredAny>>,
}

#[derive(Deserialize)]
struct Version {
    version: Option<String>,
}

#[derive(Deserialize)]
struct Owner {
    handle: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Moderation {
    is_suspicious: Option<bool>,
    is_malware_blocked: Option<bool>,
    verdict: Option<String>,
    reason_codes: Option<Vec<String>>,
}

/// What `download` answers for a skill that is kept on GitHub.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Elsewhere {
    archive_url: String,
    path: Option<String>,
}

#[derive(Deserialize)]
struct Ambiguity {
    matches: Vec<Candidate>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Candidate {
    owner_handle: String,
}

/// The reference in a link to a skill's page on the public site.
pub(super) fn page(url: &Url, parts: &[String]) -> Option<String> {
    match parts {
        _ if url.origin().ascii_serialization() != DEFAULT_REGISTRY => None,
        [section, slug] if section == "skills" => Some(slug.clone()),
        [owner, slug] => Some(format!("{owner}/{slug}")),
        [owner, section, slug] if section == "skills" => Some(format!("{owner}/{slug}")),
        _ => None,
    }
}

pub(super) fn fetch(
    spec: &str,
    registry: Option<&str>,
    label: &str,
    mut client: Client,
) -> Result<Target> {
    let reference = Reference::parse(spec).ok_or_else(|| {
        Error::new("write clawhub:slug or clawhub:owner/slug, with an optional @version")
    })?;
    let variable = |name| env::var(name).ok().filter(|value| !value.trim().is_empty());
    let named = registry
        .map(str::to_owned)
        .or_else(|| variable("CLAWHUB_REGISTRY"));
    let base = client.registry(named.as_deref(), DEFAULT_REGISTRY)?;
    let token = variable("CLAWHUB_TOKEN");
    client.authorize(&base, token.map(|token| format!("Bearer {}", token.trim())));

    let get = |path: &[&str], query: &[(&str, Option<&str>)], accept| {
        let mut url = below(&below(&base, &["api", "v1"]), path);
        for (key, value) in query.iter().filter_map(|&(key, value)| Some((key, value?))) {
            url.query_pairs_mut().append_pair(key, value);
        }
        client
            .get(&url, accept)?
            .accept(|reply| meaning(reply, reference.slug))
    };
    let query = [("ownerHandle", reference.owner)];
    let listing: Listing = get(&["skills", reference.slug], &query, "application/json")?.json()?;
    let moderation = listing.moderation.and_then(Moderation::summary);

    // A renamed skill answers with its successor, whose owner and slug are the ones to ask for.
    let slug = listing.skill.slug.as_deref().unwrap_or(reference.slug);
    let owner = listing.owner.and_then(|owner| owner.handle);
    let latest = listing.latest_version.and_then(|latest| latest.version);
    let tags = listing.skill.tags.unwrap_or_default();
    // An unknown tag would silently give the latest version, so it is asked for as a version.
    let release = match reference.version {
        Some("latest") | None => ("version", latest.as_deref()),
        Some(tag) if tags.contains_key(tag) && semver::Version::parse(tag).is_err() => {
            ("tag", Some(tag))
        }
        version => ("version", version),
    };
    let query = [
        ("slug", Some(slug)),
        ("ownerHandle", owner.as_deref().or(reference.owner)),
        release,
    ];
    let reply = get(&["download"], &query, "*/*").map_err(|cause| match &moderation {
        Some(flag) => Error::new(format!("{cause}; the registry has flagged it: {flag}")),
        None => cause,
    })?;

    let (unpacked, folder) = unpack(&reply, slug, &client)?;
    let mut target = Target::in_memory(label, slug, unpacked.into_tree()).narrowed(&folder)?;
    target.moderation = moderation;
    if let (Some(owner), ("version", Some(version))) = (owner, release) {
        target.resolved = Some(format!("clawhub:{owner}/{slug}@{version}"));
    }
    Ok(target)
}

/// The skill's files, and the folder among them that is the skill.
fn unpack(reply: &Reply, slug: &str, client: &Client) -> Result<(Unpacked, String)> {
    if !reply.has_type("json") {
        return Ok((
            packed::unpack(&reply.body, &format!("{slug}.zip"), "", &client.limits)?,
            String::new(),
        ));
    }
    let elsewhere: Elsewhere = reply.json()?;
    let url = reply.url.join(&elsewhere.archive_url);
    let url = url.map_err(|cause| Error::at("the registry gave a bad archive address", cause))?;
    let folder = super::archive::tidy(&elsewhere.path.unwrap_or_default());
    let archive = client.get(&url, "*/*")?.accept(|_| None)?;
    Ok((
        packed::unpack(&archive.body, slug, &folder, &client.limits)?,
        folder,
    ))
}

fn meaning(reply: &Reply, slug: &str) -> Option<String> {
    let text = match reply.status.as_u16() {
        401 => "the registry did not accept the token in CLAWHUB_TOKEN, or wants one",
        403 => {
            "the registry has blocked this skill as malicious, or hidden it, so it cannot be fetched"
        }
        404 => "not found: the registry has no such skill or version",
        409 => return Some(conflict(reply, slug)),
        410 => "this skill or version has been removed from the registry",
        423 => "the registry's own scan of this version is still pending; try again later",
        _ => return None,
    };
    Some(text.to_owned())
}

fn conflict(reply: &Reply, slug: &str) -> String {
    let candidates = reply
        .json()
        .map_or(Vec::new(), |found: Ambiguity| found.matches);
    let choices: Vec<_> = candidates
        .iter()
        .take(MAX_OWNERS_LISTED)
        .map(|candidate| format!("clawhub:{}/{slug}", candidate.owner_handle))
        .collect();
    match choices.is_empty() {
        true => {
            format!("the slug is ambiguous, or its source is incomplete; try clawhub:OWNER/{slug}")
        }
        false => format!(
            "the slug is ambiguous; name its owner, as one of {}",
            choices.join(", ")
        ),
    }
}

impl<'a> Reference<'a> {
    fn parse(spec: &'a str) -> Option<Self> {
        let spec = spec.trim();
        let spec = spec.strip_prefix('@').unwrap_or(spec);
        let (name, version) = spec
            .split_once('@')
            .map_or((spec, None), |(name, version)| (name, Some(version)));
        let (owner, slug) = name
            .split_once('/')
            .map_or((None, name), |(owner, slug)| (Some(owner), slug));
        let is_name = |part: &str| {
            part.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
                && part
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "-_.+".contains(c))
        };
        let is_valid = is_name(slug) && owner.is_none_or(is_name) && version.is_none_or(is_name);
        is_valid.then_some(Self {
            owner,
            slug,
            version,
        })
    }
}

impl Moderation {
    fn summary(self) -> Option<String> {
        let state = match (self.is_malware_blocked, self.is_suspicious) {
            (Some(true), _) => "malicious, and blocked".to_owned(),
            (_, Some(true)) => self
                .verdict
                .filter(|verdict| verdict == "malicious")
                .unwrap_or("suspicious".to_owned()),
            _ => self.verdict.filter(|verdict| verdict != "clean")?,
        };
        let summary = match self.reason_codes.filter(|codes| !codes.is_empty()) {
            Some(codes) => format!("{state} ({})", codes.join(", ")),
            None => state,
        };
        Some(crate::text::shorten(&summary, 300).into_owned())
    }
}
