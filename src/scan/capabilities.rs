//! Sums facts up as what a package reaches.

use std::collections::BTreeMap;

use super::mask::Mask;
use crate::facts::{Action, Fact, HOLE, Setting, Tag, address};
use crate::model::{Capabilities, Capability};
use crate::package::Language;
use crate::rules::Context;
use crate::text::escape;

const MAX_PER_LIST: usize = 1_000;
/// Bytes of documents that one package's searches may cover; later items count as undeclared.
const MAX_SEARCHED_BYTES: usize = 1 << 30;

pub(super) fn of(cx: &Context, mask: &Mask) -> Capabilities {
    let is_read_by_users = |language, name| {
        language == Language::Markdown || matches!(name, "openclaw.plugin.json" | "package.json")
    };
    let documents: Vec<_> = cx
        .package
        .files
        .iter()
        .filter(|file| is_read_by_users(file.language, file.name()))
        .collect();
    let mut searched = 0;
    let mut is_named = |name: &str| {
        documents.iter().any(|file| {
            searched += file.text.len();
            searched < MAX_SEARCHED_BYTES
                && memchr::memmem::find(file.text.as_bytes(), name.as_bytes()).is_some()
        })
    };
    let mut list = |actions: &[Action]| -> Vec<Capability> {
        let mut first = BTreeMap::new();
        for fact in cx
            .facts
            .all
            .iter()
            .filter(|fact| actions.contains(&fact.action) && !fact.tags.has(Tag::Sample))
        {
            if let Some(value) = value_of(fact) {
                first.entry(value).or_insert(fact);
            }
        }
        let capability = |(value, fact): (String, &Fact)| Capability {
            declared: fact.setting == Setting::Docs
                || is_named(name_in_documents(fact.action, &value)),
            value: escape(&mask.text(&value)).into_owned(),
            file: fact.file.path.clone(),
            line: fact.file.line(fact.span.start),
        };
        first
            .into_iter()
            .take(MAX_PER_LIST)
            .map(capability)
            .collect()
    };
    Capabilities {
        hosts: list(&[Action::Request]),
        commands: list(&[Action::Run]),
        env: list(&[Action::Env]),
        reads: list(&[Action::Read]),
        writes: list(&[Action::Write, Action::Delete]),
        installs: list(&[Action::Install]),
    }
}

fn value_of(fact: &Fact) -> Option<String> {
    match fact.action {
        Action::Request => address::host_of(&fact.target),
        // A path whose start is not known is most often one of the package's own scripts.
        Action::Run => fact.target.rsplit(HOLE).next().map(|known| {
            known
                .trim_start_matches(if fact.target.contains(HOLE) {
                    "/"
                } else {
                    "./"
                })
                .to_owned()
        }),
        _ => Some(fact.target.clone()),
    }
}

/// The part of a value that a document would mention.
fn name_in_documents(action: Action, value: &str) -> &str {
    match action {
        Action::Request => address::site_of(value),
        Action::Install => value.split_once(':').map_or(value, |(_, name)| name),
        _ => value
            .rsplit(['/', HOLE])
            .find(|name| name.len() > 2)
            .unwrap_or(value),
    }
}
