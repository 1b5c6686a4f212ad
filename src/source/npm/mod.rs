//! Fetches one package's tarball from an npm registry. Its dependencies are not fetched.

mod config;
mod integrity;

use std::collections::BTreeMap;

use config::Config;
use semver::{Version, VersionReq};
use serde::Deserialize;
use serde_json::Value;
use url::Url;

use super::archive::Layout;
use super::net::{Client, Reply, below};
use super::{Target, packed};
use crate::error::{Error, Result};

const DEFAULT_REGISTRY: &str = "https://registry.npmjs.org";
/// The short form of the metadata, where the registry has it.
const METADATA_TYPES: &str =
    "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";

#[derive(Deserialize)]
struct Metadata {
    #[serde(default, rename = "dist-tags")]
    tags: BTreeMap<String, String>,
    #[serde(default)]
    versions: BTreeMap<String, Release>,
}

#[derive(Deserialize)]
struct Release {
    dist: Option<Dist>,
    /// A message, though some registries write a boolean.
    #[serde(default)]
    deprecated: Value,
}

#[derive(Deserialize)]
struct Dist {
    tarball: Option<String>,
    integrity: Option<String>,
    shasum: Option<String>,
}

pub(super) fn fetch(
    spec: &str,
    registry: Option<&str>,
    label: &str,
    mut client: Client,
) -> Result<Target> {
    let (name, wanted) = split(spec).ok_or_else(|| {
        Error::new("write npm:name or npm:@scope/name, with an optional @version")
    })?;
    let config = Config::of_user();
    let base = client.registry(registry.or(config.registry(name)), DEFAULT_REGISTRY)?;
    // Registries expect the slash of a scoped name as `%2f`, in lower case.
    let mut url = below(&base, &[name]);
    url.set_path(&url.path().replace("%2F", "%2f"));
    let authorization = config.authorization(&url);
    client.authorize(&url, authorization.clone());
    let metadata: Metadata = client.get(&url, METADATA_TYPES)?.accept(meaning)?.json()?;
    let (version, release) = metadata.pick(wanted, config.tag()).ok_or_else(|| {
        let latest = metadata
            .tags
            .get("latest")
            .map(|latest| format!("; the latest is {latest}"));
        Error::new(format!(
            "the registry has no version `{wanted}`{}",
            latest.unwrap_or_default()
        ))
    })?;

    let Some(
        dist @ Dist {
            tarball: Some(stated),
            ..
        },
    ) = &release.dist
    else {
        return Err(Error::new(format!(
            "the registry names no tarball for {version}"
        )));
    };
    let url = tarball_url(&base, stated)?;
    let inherited = authorization.filter(|_| url.origin() == base.origin());
    client.authorize(&url, config.authorization(&url).or(inherited));
    let tarball = client.get(&url, "*/*")?.accept(meaning)?.body;
    integrity::verify(&tarball, dist.integrity.as_deref(), dist.shasum.as_deref())?;
    let folder = name.rsplit('/').next().unwrap_or(name);
    let unpacked = packed::unpack_as(Layout::Npm, &tarball, folder, "", &client.limits)?;
    let mut target = Target::in_memory(label, folder, unpacked.into_tree());
    target.resolved = Some(format!("npm:{name}@{version}"));
    Ok(target)
}

fn split(spec: &str) -> Option<(&str, &str)> {
    let at = spec.match_indices('@').map(|(at, _)| at).find(|&at| at > 0);
    let (name, wanted) = at.map_or((spec, "*"), |at| (&spec[..at], &spec[at + 1..]));
    let is_part = |part: &str| {
        !part.is_empty()
            && !part.starts_with('.')
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_.~".contains(c))
    };
    let is_name = match name.strip_prefix('@') {
        Some(scoped) => scoped
            .split_once('/')
            .is_some_and(|(scope, name)| is_part(scope) && is_part(name)),
        None => is_part(name),
    };
    (is_name && !wanted.is_empty()).then_some((name, wanted))
}

fn meaning(reply: &Reply) -> Option<String> {
    match reply.status.as_u16() {
        401 | 403 => {
            Some("the registry refused access; a token is read from your own .npmrc".to_owned())
        }
        404 => Some("not found: the registry has no such package".to_owned()),
        _ => None,
    }
}

/// As npm does, this takes a mirror's copy of a tarball that is said to be on the public registry.
fn tarball_url(registry: &Url, stated: &str) -> Result<Url> {
    let url = registry
        .join(stated)
        .map_err(|cause| Error::at("the registry gave a bad tarball address", cause))?;
    let mirrored = format!("{}{}", registry.as_str().trim_end_matches('/'), url.path());
    Ok(
        match url.origin().ascii_serialization() == DEFAULT_REGISTRY {
            true => Url::parse(&mirrored).unwrap_or(url),
            false => url,
        },
    )
}

impl Metadata {
    /// A version, a range or a tag, in npm's order: no tag can pose as a version.
    fn pick(&self, wanted: &str, tag: &str) -> Option<(&String, &Release)> {
        let exact = wanted.trim_start_matches(['v', '=']);
        if Version::parse(exact).is_ok() {
            let without_build = exact.split('+').next()?;
            return self.versions.get_key_value(without_build);
        }
        match wanted.split("||").map(range).collect::<Option<Vec<_>>>() {
            Some(ranges) => self.best_in(&ranges, tag, wanted == "*"),
            None => self.versions.get_key_value(self.tags.get(wanted)?),
        }
    }

    /// The default tag if it fits and is not deprecated; else the highest, deprecated ones last.
    fn best_in(
        &self,
        ranges: &[VersionReq],
        tag: &str,
        is_any: bool,
    ) -> Option<(&String, &Release)> {
        let fitting = self.versions.iter().filter_map(|(text, release)| {
            let version = Version::parse(text).ok()?;
            let is_current = match &release.deprecated {
                Value::String(message) => message.is_empty(),
                other => *other != true,
            };
            let is_default = is_current && self.tags.get(tag) == Some(text);
            let fits = is_any && is_default || ranges.iter().any(|range| range.matches(&version));
            fits.then_some(((is_default, is_current, version), (text, release)))
        });
        fitting.max_by(|a, b| a.0.cmp(&b.0)).map(|(_, found)| found)
    }
}

/// npm's range in Cargo's syntax, where commas join the parts and a bare version means `^`.
fn range(text: &str) -> Option<VersionReq> {
    let words: Vec<_> = text.split_whitespace().collect();
    if let [low, "-", high] = words[..] {
        let [low, high] = [low, high].map(|end| end.trim_start_matches('v'));
        return VersionReq::parse(&format!(">={low}, <={high}")).ok();
    }
    let mut parts = Vec::new();
    // A space may follow an operator.
    let mut operator = String::new();
    for word in words {
        let version = word.trim_start_matches(['<', '>', '=', '~', '^']);
        operator += &word[..word.len() - version.len()];
        let version = version.trim_start_matches('v');
        if version.is_empty() {
            continue;
        }
        let sign = match operator.as_str() {
            "" if version.starts_with(|c: char| c.is_ascii_digit()) => "=",
            "~>" => "~",
            other => other,
        };
        parts.push(format!("{sign}{version}"));
        operator.clear();
    }
    VersionReq::parse(&parts.join(", ")).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn picks_the_version_that_npm_would() {
        let release = |version: &str| {
            (
                version.to_owned(),
                serde_json::json!({"deprecated": (version == "1.9.5").then_some("Broken")}),
            )
        };
        let versions = [
            "1.2.0",
            "1.2.5",
            "1.9.0",
            "1.9.5",
            "2.0.0",
            "2.1.0",
            "3.0.0-beta.1",
        ]
        .map(release);
        let versions = serde_json::Map::from_iter(versions);
        let tags = serde_json::json!({"latest": "2.0.0", "next": "3.0.0-beta.1", "1.2.0": "2.1.0", "broken": "1.9.5"});
        let metadata = serde_json::json!({"dist-tags": tags, "versions": versions});
        let metadata: Metadata = serde_json::from_value(metadata).unwrap();
        for (wanted, expected) in [
            ("next", Some("3.0.0-beta.1")),
            ("v1.2.0", Some("1.2.0")),
            ("1.2.0", Some("1.2.0")),
            ("1.2.0+build", Some("1.2.0")),
            ("~> v1.2", Some("1.2.5")),
            (">= 1.9.1 < 2", Some("1.9.5")),
            ("*", Some("2.0.0")),
            ("1.2", Some("1.2.5")),
            ("1.x", Some("1.9.0")),
            ("^2", Some("2.0.0")),
            (">=1.2.1 <1.9", Some("1.2.5")),
            ("0.1 || 1.0.0 - 1.2.0", Some("1.2.0")),
            ("1.2.1", None),
            ("nightly", None),
        ] {
            let picked = metadata
                .pick(wanted, "latest")
                .map(|(version, _)| version.as_str());
            assert_eq!(picked, expected, "{wanted}");
        }
        let (_, unnamed) = split("notes").unwrap();
        assert_eq!(metadata.pick(unnamed, "next").unwrap().0, "3.0.0-beta.1");
        assert_eq!(metadata.pick(unnamed, "broken").unwrap().0, "2.1.0");
    }

    #[test]
    fn a_mirror_serves_the_public_registrys_tarballs() {
        let mirror = Url::parse("https://mirror.example/npm/").unwrap();
        let url = |stated: &str| tarball_url(&mirror, stated).unwrap().to_string();
        assert_eq!(
            url(&format!("{DEFAULT_REGISTRY}/a/-/a.tgz")),
            "https://mirror.example/npm/a/-/a.tgz"
        );
        assert_eq!(
            url("https://cdn.example/a.tgz"),
            "https://cdn.example/a.tgz"
        );
    }
}
