//! Whether a well-formed ref can reach a provider, as far as the files show.

use std::collections::HashMap;

use super::document::members;
use super::refs::SecretRef;
use crate::parse::Node;
use crate::span::Span;

#[derive(Debug)]
pub enum Unresolved {
    NotConfigured {
        provider: String,
        source: String,
    },
    Deleted {
        provider: String,
    },
    /// Only the user's config can say whether the provider is there.
    Unchecked {
        provider: String,
    },
    OtherSource {
        provider: String,
        wanted: String,
        actual: String,
    },
    NotAllowlisted {
        provider: String,
        id: String,
    },
    /// A `singleValue` file takes the id `value`, and a `json` file a pointer.
    WrongFileMode {
        provider: String,
        is_single_value: bool,
    },
}

/// The providers in force: the config's, less a plan's deletes, plus its upserts.
pub(super) struct Providers<'n> {
    /// Nothing for one that the plan deletes.
    by_alias: HashMap<&'n str, Option<&'n Node>>,
    defaults: HashMap<&'n str, Option<&'n Node>>,
    /// There can be no provider beyond these.
    is_complete: bool,
}

impl<'n> Providers<'n> {
    pub fn new(config: Option<&'n Node>, plan: Option<&'n Node>) -> Self {
        let secrets = config.and_then(|config| config.get("secrets"));
        let listed = secrets.and_then(|secrets| secrets.get("providers"));
        let defaults = secrets.and_then(|secrets| secrets.get("defaults"));
        let entries = |object: Option<&'n Node>| {
            let members = object.map(members).unwrap_or_default().into_iter();
            members.map(|member| (member.key.as_str(), Some(&member.node)))
        };
        let deletes = plan
            .and_then(|plan| plan.get("providerDeletes")?.as_array())
            .unwrap_or_default();
        let deletes = deletes
            .iter()
            .filter_map(|alias| Some((alias.as_str()?, None)));
        let upserts = entries(plan.and_then(|plan| plan.get("providerUpserts")));
        let includes_more = [config, secrets, listed, defaults]
            .iter()
            .flatten()
            .any(|node| node.get("$include").is_some());
        Self {
            by_alias: entries(listed).chain(deletes).chain(upserts).collect(),
            defaults: entries(defaults).collect(),
            is_complete: config.is_some() && !includes_more,
        }
    }

    pub fn default_alias(&self, source: &str) -> &'n str {
        self.defaults
            .get(source)
            .and_then(|alias| (*alias)?.as_str())
            .unwrap_or("default")
    }

    pub fn resolve(&self, secret: &SecretRef) -> Option<(Span, Unresolved)> {
        let (provider, source) = (secret.provider.clone(), secret.source.as_str());
        let entry = self.by_alias.get(provider.as_str()).copied();
        // A valid provider has ten keys at most; a padded one must not cost every ref a long search.
        let settings = entry
            .flatten()
            .and_then(Node::as_object)
            .unwrap_or_default()
            .iter()
            .rev()
            .take(64);
        let setting = |key: &str| {
            settings
                .clone()
                .find(|member| member.key == key)
                .map(|member| &member.node)
        };
        let actual = setting("source").and_then(Node::as_str);
        if actual == Some(source) {
            let allowlist = setting("allowlist").and_then(Node::as_array);
            let is_single_value = setting("mode").and_then(Node::as_str) == Some("singleValue");
            let problem = if allowlist.is_some_and(|ids| {
                !ids.iter()
                    .take(256)
                    .any(|id| id.as_str() == Some(&secret.id))
            }) {
                Unresolved::NotAllowlisted {
                    provider,
                    id: secret.id.clone(),
                }
            } else if source == "file" && is_single_value != (secret.id == "value") {
                Unresolved::WrongFileMode {
                    provider,
                    is_single_value,
                }
            } else {
                return None;
            };
            return Some((secret.id_span, problem));
        }
        if matches!(source, "env" | "store") && provider == self.default_alias(source) {
            return None;
        }
        let problem = match entry {
            Some(Some(_)) => Unresolved::OtherSource {
                provider,
                wanted: source.to_owned(),
                actual: actual?.to_owned(),
            },
            Some(None) => Unresolved::Deleted { provider },
            None if self.is_complete => Unresolved::NotConfigured {
                provider,
                source: source.to_owned(),
            },
            None => Unresolved::Unchecked { provider },
        };
        Some((secret.provider_span, problem))
    }
}

/// The setting of the config that keeps a plugin from running, if any does.
pub(super) fn plugin_blocker(config: &Node, plugin: &str) -> Option<String> {
    let plugins = config.get("plugins")?;
    let is_it = |id: &str| id.trim().eq_ignore_ascii_case(plugin.trim());
    let list = |key: &str| {
        plugins
            .get(key)
            .and_then(Node::as_array)
            .unwrap_or_default()
    };
    let has_it = |key: &str| list(key).iter().filter_map(Node::as_str).any(is_it);
    let is_off = |node: &Node| node.get("enabled").and_then(Node::as_bool) == Some(false);
    let entries = plugins
        .get("entries")
        .and_then(Node::as_object)
        .unwrap_or_default();
    if is_off(plugins) {
        Some("plugins.enabled".to_owned())
    } else if has_it("deny") {
        Some("plugins.deny".to_owned())
    } else if let Some(entry) = entries
        .iter()
        .rfind(|entry| is_it(&entry.key))
        .filter(|entry| is_off(&entry.node))
    {
        Some(format!("plugins.entries.{}.enabled", entry.key))
    } else {
        (!list("allow").is_empty() && !has_it("allow")).then(|| "plugins.allow".to_owned())
    }
}
