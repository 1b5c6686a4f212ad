//! A skill or plugin whose name imitates a well-known one.

use std::sync::LazyLock;

use super::known;
use super::likeness::{Likeness, Name};
use crate::host::skill::bundled_names;
use crate::model::{Confidence, Severity};
use crate::rules::{Context, Finding};
use crate::span::Span;
use crate::text::shorten;

/// Below this length, two edits make any word.
const MIN_FOR_TWO_EDITS: usize = 7;

static WELL_KNOWN: LazyLock<Vec<Name>> = LazyLock::new(|| {
    let bundled = bundled_names().iter().map(|name| Name::new(name));
    bundled
        .chain(known::words("skills").map(Name::new))
        .collect()
});

pub(super) fn check(cx: &Context) {
    let own_targets = Name::all(&cx.settings.policy.typosquat_targets);
    let judge = |name: &str, file: &str, span: Option<Span>| {
        let finding = imitation(name, &own_targets)?;
        Some(match span {
            Some(span) => finding.at(file, span),
            None => finding.in_file(file),
        })
    };
    for skill in &cx.host.skills {
        let by_name = judge(
            &skill.name,
            &skill.path,
            skill.frontmatter.field("name").map(|field| field.span),
        );
        // The folder's name is the slug that people install by.
        let by_folder = (skill.folder_name != skill.name)
            .then(|| judge(&skill.folder_name, &skill.path, None))
            .flatten();
        let worst = by_folder
            .into_iter()
            .chain(by_name)
            .max_by_key(|finding| finding.severity);
        worst.into_iter().for_each(|finding| cx.report(finding));
    }
    if let Some(manifest) = cx
        .host
        .plugin
        .as_ref()
        .and_then(|plugin| plugin.manifest.as_ref())
        && let Some(id) = manifest.root.get("id")
        && let Some(finding) = judge(
            id.as_str().unwrap_or_default(),
            &manifest.file.path,
            Some(id.span),
        )
    {
        cx.report(finding);
    }
}

fn imitation(text: &str, own_targets: &[Name]) -> Option<Finding> {
    let name = Name::new(text);
    let targets = || {
        own_targets
            .iter()
            .map(|target| (target, true))
            .chain(WELL_KNOWN.iter().map(|target| (target, false)))
    };
    let is_honest = known::words("skills neighbours").any(|honest| honest == text);
    if is_honest || targets().any(|(target, _)| target.text == name.text) {
        return None;
    }
    let rated = targets().filter_map(|(target, is_own)| {
        let likeness = name.likeness(target)?;
        let severity = match likeness {
            Likeness::Disguised | Likeness::Typo => Severity::Warning,
            // The user has asked to hear of anything near these names.
            _ if is_own => Severity::Warning,
            // "Apple Notes" is how a title spells `apple-notes`.
            Likeness::Repunctuated if text.contains(' ') => return None,
            Likeness::Repunctuated | Likeness::Variant | Likeness::Relative
                if target.len() >= 5 =>
            {
                Severity::Info
            }
            Likeness::TwoEdits
                if target.len().min(name.len()) >= MIN_FOR_TWO_EDITS
                    && target.text.get(..1) == name.text.get(..1) =>
            {
                Severity::Info
            }
            _ => return None,
        };
        Some((severity, likeness, target))
    });
    let (severity, likeness, target) =
        rated.min_by_key(|&(severity, likeness, _)| (std::cmp::Reverse(severity), likeness))?;
    let message = format!(
        "The name `{}` {} `{}`, so people may install it by mistake.",
        shorten(text, 80),
        relation(likeness),
        target.text
    );
    let confidence = if likeness == Likeness::Disguised {
        Confidence::High
    } else {
        Confidence::Medium
    };
    Some(
        Finding::new("supply/typosquat", message)
            .severity(severity)
            .confidence(confidence),
    )
}

/// To stand between two names in a message.
pub(super) fn relation(likeness: Likeness) -> &'static str {
    match likeness {
        Likeness::Disguised => "uses look-alike characters to read as the well-known",
        Likeness::Repunctuated => "differs only in punctuation from the well-known",
        Likeness::Typo | Likeness::Variant | Likeness::Relative => {
            "is one edit from the well-known"
        }
        Likeness::TwoEdits => "is two edits from the well-known",
    }
}
