//! What the host refuses or drops in a plugin.

mod code;
mod config;
mod edits;
mod fields;
mod layout;
mod refusals;

pub(super) use code::local_imports;
pub(super) use layout::declared_paths;

use super::Context;
use crate::text::shorten;

pub(super) fn check(cx: &Context) {
    let Some(plugin) = &cx.host.plugin else {
        return;
    };
    refusals::check(cx, plugin);
    layout::check(cx, plugin);
    if let Some(manifest) = &plugin.manifest {
        fields::check(cx, manifest);
        config::check(cx, plugin, manifest);
    }
    code::check(cx, plugin);
}

/// Scanned text as a message quotes it.
pub(super) fn quoted(text: &str) -> String {
    format!("`{}`", shorten(text, 80))
}

/// `` `a`, `b` or `c` ``.
fn alternatives(names: &[&str]) -> String {
    let mut names: Vec<_> = names.iter().map(|name| quoted(name)).collect();
    match names.pop() {
        Some(last) if !names.is_empty() => format!("{} or {last}", names.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// The plugin's entry in the user's `openclaw.json`, if one was given.
fn operator_entry<'c>(cx: &Context<'c>, id: &str) -> Option<&'c crate::parse::Node> {
    let entries = cx
        .settings
        .host
        .config
        .as_ref()?
        .get("plugins")?
        .get("entries")?;
    entries.get(id).or_else(|| entries.get(&id.to_lowercase()))
}
