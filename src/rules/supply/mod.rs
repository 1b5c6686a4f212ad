//! What a package brings in from elsewhere, whose name it borrows, and what it asks for.

mod authors;
mod dependencies;
mod known;
mod likeness;
mod permissions;
mod read;
mod typosquat;

use super::Context;
use crate::host::skill::Skill;
use crate::parse::Node;

pub(super) fn check(cx: &Context) {
    dependencies::check(cx);
    typosquat::check(cx);
    authors::check(cx);
    permissions::check(cx);
}

/// Every value under `key` in a skill's frontmatter: at the top, in `metadata`, or in a namespace of it.
fn declared<'s>(skill: &'s Skill, key: &'s str) -> impl Iterator<Item = &'s Node> {
    let metadata = skill.metadata_value();
    let namespaces = metadata.and_then(Node::as_object).unwrap_or_default();
    let holders = skill
        .frontmatter
        .root
        .iter()
        .chain(metadata)
        .chain(namespaces.iter().map(|member| &member.node));
    holders.filter_map(move |holder| holder.get(key))
}
