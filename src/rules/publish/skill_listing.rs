//! Where a skill's page on ClawHub would say other than what the host does.

use std::collections::BTreeSet;

use crate::host::clawhub::{Listing, Unread, unread_frontmatter};
use crate::host::skill::install::InstallKind;
use crate::host::skill::{Metadata, Skill};
use crate::model::Severity;
use crate::rules::plugin::quoted;
use crate::rules::{Context, Finding};

const RULE: &str = "skill-publish/metadata-differs";
const MAX_SHOWN: usize = 4;

pub(super) fn check(cx: &Context, skill: &Skill) {
    // A skill that does not load has an error already.
    if !skill.loads() {
        return;
    }
    if let Some(unread) = unread_frontmatter(skill) {
        return report_unread(cx, skill, unread);
    }
    let listing = Listing::of(skill);
    let obeyed = skill.metadata.as_ref().map(terms).unwrap_or_default();
    let mut shown = BTreeSet::new();
    if let Some(listing) = &listing {
        shown = terms(&listing.metadata);
        let primary = skill
            .metadata
            .as_ref()
            .and_then(|own| own.primary_env.as_ref());
        let variables = listing
            .required_variables
            .iter()
            .filter(|name| Some(*name) != primary);
        shown.extend(variables.map(|name| format!("requires.env: {name}")));
    }
    let span = listing.as_ref().map(|listing| listing.span);
    let span = span.or(skill
        .frontmatter
        .field("metadata")
        .map(|field| field.key_span));
    if let Some(span) = span.filter(|_| shown != obeyed) {
        let own = skill
            .metadata
            .as_ref()
            .map(|own| format!("metadata.{}", own.block.key));
        let sources = match (
            listing.as_ref().map(|listing| &*listing.source),
            own.as_deref(),
        ) {
            (theirs, own) if theirs == own => String::new(),
            (theirs, own) => format!(
                "ClawHub reads {} and the host {}. ",
                source(theirs),
                source(own)
            ),
        };
        let sides = [
            difference("Only the skill's page has", &shown, &obeyed),
            difference("Only the host has", &obeyed, &shown),
        ];
        let sides: Vec<_> = sides.into_iter().flatten().collect();
        cx.report(
            Finding::new(RULE, format!("{sources}{}", sides.join(" "))).at(&skill.path, span),
        );
    }

    let mut installs = skill.metadata.iter().flat_map(|own| &own.install);
    if let Some(download) = installs.find(|install| install.kind == InstallKind::Download) {
        let message =
            "The host offers this download, but ClawHub does not show it on the skill's page.";
        let finding = Finding::new(RULE, message).at(&skill.path, download.target_span);
        cx.report(
            finding
                .severity(Severity::Info)
                .help("Mention the download in the body."),
        );
    }
}

/// What a block says that changes where the skill runs or what it installs, one statement each.
fn terms(metadata: &Metadata) -> BTreeSet<String> {
    let requires = metadata.requires.clone().unwrap_or_default();
    let installs = metadata
        .install
        .iter()
        .filter(|install| install.kind != InstallKind::Download);
    let installs = installs.map(|install| format!("{} {}", install.kind.name(), install.target));
    let always = (metadata.always == Some(true)).then(|| "true".to_owned());
    let lists = [
        ("requires.bins", requires.bins),
        ("requires.anyBins", requires.any_bins),
        ("requires.env", requires.env),
        ("requires.config", requires.config),
        ("os", metadata.os.clone()),
        ("primaryEnv", Vec::from_iter(metadata.primary_env.clone())),
        ("skillKey", Vec::from_iter(metadata.skill_key.clone())),
        ("always", Vec::from_iter(always)),
        ("install", installs.collect()),
    ];
    let statements = lists.into_iter().flat_map(|(key, values)| {
        values
            .into_iter()
            .map(move |value| format!("{key}: {value}"))
    });
    statements.collect()
}

fn source(path: Option<&str>) -> String {
    match path {
        None => "no metadata".to_owned(),
        Some("") => "the top-level keys".to_owned(),
        Some(path) => quoted(path),
    }
}

fn difference(lead: &str, these: &BTreeSet<String>, those: &BTreeSet<String>) -> Option<String> {
    let only: Vec<_> = these.difference(those).collect();
    let mut shown: Vec<_> = only
        .iter()
        .take(MAX_SHOWN)
        .map(|term| quoted(term))
        .collect();
    if only.len() > MAX_SHOWN {
        shown.push(format!("and {} more", only.len() - MAX_SHOWN));
    }
    (!only.is_empty()).then(|| format!("{lead} {}.", shown.join(", ")))
}

fn report_unread(cx: &Context, skill: &Skill, unread: Unread) {
    let finding = |cause: &str| {
        let message =
            format!("{cause}, so it publishes the skill without its description or requirements.");
        Finding::new("skill-publish/frontmatter-unread", message)
    };
    cx.report(match unread {
        Unread::ByteOrderMark => finding("ClawHub sees no frontmatter after a byte-order mark")
            .in_file(&skill.path)
            .help("Save the file as UTF-8 without a byte-order mark."),
        Unread::Yaml(span) => finding("The host repairs this YAML error but ClawHub does not")
            .at(&skill.path, span)
            .help("Put the value in quotes."),
    });
}
