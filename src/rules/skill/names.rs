//! Skills that the host never offers because another takes their place.

use std::collections::HashMap;

use super::{Context, Finding, code, listed};
use crate::host::skill::{FILE_NAME, Skill, bundled_names};
use crate::model::Severity;
use crate::package::Kind;
use crate::rules::Sibling;

/// Folders whose skill files are material for the skill, not skills to load.
const SAMPLE_FOLDERS: [&str; 6] = [
    "example",
    "template",
    "test",
    "fixture",
    "asset",
    "reference",
];

/// The skills of a batch that share a name.
#[derive(Default)]
pub struct Namesakes {
    /// Indexes into the batch, for each name that several skills have.
    by_name: HashMap<String, Vec<usize>>,
}

impl Namesakes {
    pub fn new(skills: &[Sibling]) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (index, skill) in skills.iter().enumerate() {
            let group = by_name.entry(skill.identity.name.clone()).or_default();
            let is_same = |&last: &usize| skills[last].label == skill.label;
            if !group.last().is_some_and(is_same) {
                group.push(index);
            }
        }
        by_name.retain(|_, group| group.len() > 1);
        Self { by_name }
    }
}

pub(super) fn check(cx: &Context) {
    let mut first_of_name = HashMap::new();
    for skill in cx.host.skills.iter().filter(|skill| skill.loads()) {
        let first: &Skill = first_of_name.entry(&skill.name).or_insert(skill);
        if first.path != skill.path {
            duplicate(cx, skill, &first.folder, 1);
        }
        if bundled_names().contains(&skill.name) {
            shadows_bundled(cx, skill);
        }
    }
    if let (Kind::Skill, Some(skill)) = (cx.package.kind(), cx.host.skills.first()) {
        in_batch(cx, skill);
        nested(cx, skill);
    }
}

fn at_name(skill: &Skill, finding: Finding) -> Finding {
    match skill.frontmatter.field("name") {
        Some(field) => finding.at(&skill.path, field.span),
        None => finding.in_file(&skill.path),
    }
}

fn in_batch(cx: &Context, skill: &Skill) {
    let group = skill
        .identity()
        .and_then(|identity| cx.batch.namesakes.by_name.get(&identity.name));
    let Some(group) = group else { return };
    let mut labels = group.iter().map(|&index| &cx.batch.skills[index].label);
    if let Some(other) = labels.find(|label| **label != cx.package.root.label) {
        duplicate(cx, skill, other, group.len() - 1);
    }
}

fn duplicate(cx: &Context, skill: &Skill, other: &str, others: usize) {
    let more = match others {
        1 => " is".to_owned(),
        _ => format!(" and {} more are", others - 1),
    };
    let message = format!(
        "The skill in {}{more} also named {}. The host loads only one skill of a name.",
        code(other),
        code(&skill.name)
    );
    cx.report(at_name(
        skill,
        Finding::new("skill/duplicate-name", message),
    ));
}

fn shadows_bundled(cx: &Context, skill: &Skill) {
    let effect = match cx.package.kind() {
        Kind::Plugin => "a plugin's skill does not replace it",
        _ => "installing this one replaces it without notice",
    };
    let message = format!(
        "The host ships a skill named `{}`, and {effect}.",
        skill.name
    );
    cx.report(at_name(
        skill,
        Finding::new("skill/shadows-bundled", message),
    ));
}

fn nested(cx: &Context, skill: &Skill) {
    // A name that ends in `!` is an archive's.
    let is_searched =
        |part: &str| !part.starts_with('.') && part != "node_modules" && !part.ends_with('!');
    let mut files: Vec<_> = cx.package.files.iter().collect();
    files.retain(|file| {
        file.name() == FILE_NAME
            && !file.folder().is_empty()
            && file.folder().split('/').all(is_searched)
    });
    files.sort_by_key(|file| &file.path);
    let Some(first) = files.first().filter(|_| skill.path == FILE_NAME) else {
        return;
    };
    let message = format!(
        "The host stops searching at a skill, so it never loads {} as a skill.",
        listed(files.iter().map(|file| file.folder()))
    );
    // A skill may send the agent to these files itself, or carry them as samples.
    let folder = first.folder();
    let is_intended = skill.text().contains(&format!("{folder}/"))
        || SAMPLE_FOLDERS
            .iter()
            .any(|name| folder.split('/').any(|part| part.starts_with(name)));
    let finding = Finding::new("skill/nested", message).in_file(&first.path);
    cx.report(if is_intended {
        finding.severity(Severity::Info)
    } else {
        finding
    });
}
