//! What the registry would refuse in a skill.

use std::collections::BTreeSet;

use super::{skill_files, skill_listing};
use crate::host::clawhub::{
    self, ContentGate, MAX_FILE_BYTES, MAX_TOTAL_BYTES, SLUG_LENGTH, SlugFault,
};
use crate::host::plugin::{MANIFEST, PACKAGE_JSON, bundle};
use crate::host::skill::Skill;
use crate::model::Severity;
use crate::package::{Encoding, Kind};
use crate::parse::json::{self, Dialect};
use crate::rules::plugin::quoted;
use crate::rules::{Context, Finding};
use crate::text::{byte_size, counted};

pub(super) fn check(cx: &Context) {
    let (Some(skill), Some(publish)) = (cx.host.skills.first(), &cx.settings.publish) else {
        return;
    };
    if cx.package.kind() != Kind::Skill {
        return;
    }
    let uploads = skill_files::uploads(cx.package, cx.settings.limits.package_files);
    slug(cx, skill, publish.slug.as_deref());
    version(cx, skill, publish.version.as_deref());
    plugin_folder(cx);
    skill_file(cx, skill, &uploads);
    paths(cx, &uploads);
    size(cx, &uploads);
    skill_files::check_left_out(cx, skill, &uploads);
    skill_listing::check(cx, skill);

    let uploads = Vec::from_iter(uploads);
    super::secrets::check(cx, &uploads);
    cx.notes.borrow_mut().uploads = Some(uploads);
}

fn slug(cx: &Context, skill: &Skill, flag: Option<&str>) {
    let slug = flag.map_or_else(|| clawhub::default_slug(&skill.folder_name), str::to_owned);
    let cause = match clawhub::slug_fault(&slug) {
        None => return,
        Some(SlugFault::Length) => format!(
            "it must have {} to {} characters",
            SLUG_LENGTH.start(),
            SLUG_LENGTH.end()
        ),
        Some(SlugFault::Shape) => {
            "it may have only letters a to z, digits, and single hyphens between them".to_owned()
        }
        Some(SlugFault::Reserved) => "it is reserved".to_owned(),
        Some(SlugFault::Affix(affix)) => format!("none may start or end with `{affix}`"),
    };
    let subject = match flag {
        Some(_) => format!("the slug {}", quoted(&slug)),
        None if slug.is_empty() => "the empty slug that the folder's name gives".to_owned(),
        None => format!("the slug {}, taken from the folder's name", quoted(&slug)),
    };
    let message = format!("For a new skill, ClawHub refuses {subject}: {cause}.");
    let mut finding = Finding::new("skill-publish/slug", message);
    let tidied = clawhub::default_slug(&slug);
    if clawhub::slug_fault(&tidied).is_none() {
        finding = finding.help(format!("Publish with `--slug {tidied}`."));
    }
    cx.report(finding);
}

fn version(cx: &Context, skill: &Skill, flag: Option<&str>) {
    const RULE: &str = "skill-publish/version";
    let release = flag.and_then(clawhub::parse_version);
    if let Some(flag) = flag.filter(|_| release.is_none()) {
        let message = format!(
            "ClawHub refuses the version {}: it is not semver.",
            quoted(flag)
        );
        return cx.report(Finding::new(RULE, message));
    }
    let Some(field) = skill.frontmatter.field("version") else {
        return;
    };
    let Some(written) = clawhub::parse_version(&field.text) else {
        return;
    };
    let finding = match release {
        Some(release) if release == written => return,
        Some(release) => Finding::new(
            RULE,
            format!("The frontmatter says {written}, but the release would be {release}."),
        )
        .severity(Severity::Warning)
        .help("Make the two agree, or drop `version` from the frontmatter: nothing reads it."),
        None => Finding::new(
            RULE,
            "ClawHub does not read `version` here: a release is 1.0.0, or the next patch, unless told otherwise.",
        )
        .severity(Severity::Info)
        .help(format!("Pass `--version {written}` when you publish.")),
    };
    cx.report(finding.at(&skill.path, field.span));
}

fn plugin_folder(cx: &Context) {
    let declares_plugin = || {
        let root = json::parse(&cx.package.file(PACKAGE_JSON)?.text, Dialect::Strict).ok()?;
        let value = root.get("openclaw")?;
        (value.as_object().is_some() || value.as_array().is_some()).then_some(PACKAGE_JSON)
    };
    let mut manifests = [MANIFEST].into_iter().chain(bundle::MANIFESTS);
    let manifest = manifests.find(|path| cx.package.file(path).is_some());
    if let Some(path) = manifest.or_else(declares_plugin) {
        let what = if path == PACKAGE_JSON {
            "the `openclaw` key of "
        } else {
            ""
        };
        let message = format!(
            "Because of {what}`{path}`, ClawHub's client takes the folder for a plugin and will not publish it as a skill."
        );
        cx.report(Finding::new("skill-publish/plugin-folder", message).in_file(path));
    }
}

fn skill_file(cx: &Context, skill: &Skill, uploads: &BTreeSet<String>) {
    const RULE: &str = "skill-publish/skill-file";
    let Some(file) = skill
        .file
        .as_ref()
        .filter(|_| uploads.contains(&skill.path))
    else {
        let message =
            "No `SKILL.md` would upload, and ClawHub requires one. A symlink does not count.";
        return cx.report(Finding::new(RULE, message).in_file(&skill.path));
    };
    if !matches!(file.encoding, Encoding::Utf8 | Encoding::Utf8Bom) {
        let message = "ClawHub refuses a skill file that is not valid UTF-8.";
        return cx.report(Finding::new(RULE, message).in_file(&skill.path));
    }
    let gate = ContentGate::of(&file.text[skill.frontmatter.body_start..]);
    let (least, author, severity) = match gate.found {
        found if found.reaches(gate.from_newcomer) => return,
        found if found.reaches(gate.from_anyone) => (
            gate.from_newcomer,
            " from an account under 30 days old or with under 10 skills",
            Severity::Warning,
        ),
        _ => (gate.from_anyone, "", Severity::Error),
    };
    let message = format!(
        "The body has {} and {}. ClawHub refuses a new skill{author} with fewer than {} words or {} characters.",
        counted(gate.found.words, "word"),
        counted(gate.found.characters, "character"),
        least.words,
        least.characters
    );
    let finding = Finding::new("skill-publish/thin-content", message).in_file(&skill.path);
    cx.report(finding.severity(severity));
}

fn paths(cx: &Context, uploads: &BTreeSet<String>) {
    for path in uploads {
        if let Some(part) = ["..", "\\"].iter().find(|part| path.contains(**part)) {
            let message = format!(
                "ClawHub refuses the whole upload, because the path {} has `{part}` in it.",
                quoted(path)
            );
            cx.report(Finding::new("skill-publish/path", message).in_file(path));
        }
    }
}

fn size(cx: &Context, uploads: &BTreeSet<String>) {
    const RULE: &str = "skill-publish/too-large";
    let root = cx.package.root;
    let mut total = 0;
    for path in uploads {
        let size = root
            .tree
            .read(&root.folder.join(path), 0)
            .map_or(0, |(_, size)| size);
        if size > MAX_FILE_BYTES {
            let message = format!(
                "{} is over ClawHub's limit of {} a file.",
                quoted(path),
                byte_size(MAX_FILE_BYTES)
            );
            cx.report(Finding::new(RULE, message).in_file(path));
        }
        total += size;
    }
    if total > MAX_TOTAL_BYTES {
        let message = format!(
            "The files come to {}, over ClawHub's limit of {}.",
            byte_size(total),
            byte_size(MAX_TOTAL_BYTES)
        );
        cx.report(Finding::new(RULE, message));
    }
}
