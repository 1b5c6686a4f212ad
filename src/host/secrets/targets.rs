//! The host's credential surface: which paths take a ref, and under which plan type.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::text::nearest;

/// Former paths and today's. Each `*` carries over to the next `*`, and so does the rest of the path.
#[rustfmt::skip]
const MOVED: [(&str, &str); 15] = [
    ("agents.defaults.memorySearch", "memory.search"),
    ("agents.entries.*.memorySearch", "agents.entries.*.memory.search"),
    ("memorySearch", "memory.search"),
    ("messages.tts.*.apiKey", "tts.providers.*.apiKey"),
    ("messages.tts", "tts"),
    ("tts.*.apiKey", "tts.providers.*.apiKey"),
    ("talk.apiKey", "talk.providers.elevenlabs.apiKey"),
    ("tools.web.search.apiKey", "plugins.entries.brave.config.webSearch.apiKey"),
    ("tools.web.search.gemini.apiKey", "plugins.entries.google.config.webSearch.apiKey"),
    ("tools.web.search.grok.apiKey", "plugins.entries.xai.config.webSearch.apiKey"),
    ("tools.web.search.kimi.apiKey", "plugins.entries.moonshot.config.webSearch.apiKey"),
    ("tools.web.search.perplexity.apiKey", "plugins.entries.perplexity.config.webSearch.apiKey"),
    ("tools.web.x_search.apiKey", "plugins.entries.xai.config.webSearch.apiKey"),
    ("tools.web.fetch.firecrawl.apiKey", "plugins.entries.firecrawl.config.webFetch.apiKey"),
    ("channels.discord.voice.tts.*.apiKey", "channels.discord.voice.tts.providers.*.apiKey"),
];

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Target {
    #[serde(rename = "type")]
    pub name: String,
    pub aliases: Vec<String>,
    pub path_pattern: String,
    file: String,
    pub provider_id_segment: Option<usize>,
    pub account_id_segment: Option<usize>,
    pub plugin: Option<String>,
    /// A fresh install accepts it.
    pub stock: bool,
}

#[derive(Deserialize)]
struct Table {
    unsupported: Vec<String>,
    targets: Vec<Target>,
}

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let mut table: Table = serde_json::from_str(include_str!("../../../data/secret-targets.json"))
        .expect("the table of secret targets is valid");
    for pattern in &mut table.unsupported {
        *pattern = pattern.replace("[]", ".*");
    }
    table
});

impl Target {
    pub fn is_auth_profile(&self) -> bool {
        self.file == "auth-profile-store"
    }

    pub(super) fn fits(&self, segments: &[impl AsRef<str>]) -> bool {
        matches(&self.path_pattern, segments)
    }

    /// The target that a plugin outside the table would declare under this type.
    pub(super) fn of_unknown_plugin(name: &str) -> Option<Self> {
        let segments: Vec<&str> = name.split('.').collect();
        let (["plugins", "entries", plugin, "config", _, ..] | ["channels", plugin, _, ..]) =
            segments[..]
        else {
            return None;
        };
        // A known plugin's types are all in the table, and a near miss of its id is a slip.
        let known = TABLE
            .targets
            .iter()
            .filter_map(|target| target.plugin.as_deref());
        let is_known =
            nearest(plugin, known).is_some_and(|near| near == plugin || plugin.len() > 4);
        (!is_known && plugin != "*" && !segments.contains(&"")).then(|| Self {
            name: name.to_owned(),
            path_pattern: name.to_owned(),
            plugin: Some(plugin.to_owned()),
            ..Self::default()
        })
    }
}

/// Whether the path starts with the pattern, in which `*` is any one segment.
pub(super) fn starts_with(pattern: &str, segments: &[impl AsRef<str>]) -> bool {
    let mut segments = segments.iter().map(AsRef::as_ref);
    pattern.split('.').all(|part| {
        segments
            .next()
            .is_some_and(|segment| part == "*" || part == segment)
    })
}

pub(super) fn matches(pattern: &str, segments: &[impl AsRef<str>]) -> bool {
    starts_with(pattern, segments) && pattern.split('.').count() == segments.len()
}

pub(super) fn all() -> &'static [Target] {
    &TABLE.targets
}

pub(super) fn named(name: &str) -> impl Iterator<Item = &'static Target> {
    all().iter().filter(move |target| {
        target.name == name || target.aliases.iter().any(|alias| alias == name)
    })
}

pub(super) fn at(segments: &[impl AsRef<str>]) -> Option<&'static Target> {
    all().iter().find(|target| target.fits(segments))
}

/// Whether the path is a credential that the host takes only as a string.
pub(super) fn is_unsupported(segments: &[impl AsRef<str>]) -> bool {
    TABLE
        .unsupported
        .iter()
        .any(|pattern| matches(pattern, segments))
}

/// Today's path for one that has moved.
pub(super) fn moved(segments: &[impl AsRef<str>]) -> Option<Vec<String>> {
    let (old, new) = MOVED.iter().find(|(old, _)| starts_with(old, segments))?;
    let segments: Vec<&str> = segments.iter().map(AsRef::as_ref).collect();
    let mut carried = old
        .split('.')
        .zip(&segments)
        .filter(|(part, _)| *part == "*");
    let head = new.split('.').filter_map(|part| {
        if part == "*" {
            Some(*carried.next()?.1)
        } else {
            Some(part)
        }
    });
    let tail = segments.iter().copied().skip(old.split('.').count());
    Some(head.chain(tail).map(str::to_owned).collect())
}

/// The valid type that is spelt most like `name`, if any is at all like it.
pub(super) fn nearest_type(name: &str) -> Option<&'static str> {
    let name = name.trim().to_lowercase();
    (name.len() <= 200).then_some(())?;
    let names = all().iter().map(|target| target.name.as_str());
    let scored = names.map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known));
    let (distance, known) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance * 3 <= known.len()).then_some(known)
}
