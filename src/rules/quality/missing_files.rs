//! Links and scripts that the skill file names but the package does not hold.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::references::{Form, Reference, in_package};
use super::{line_after, line_before, weight};
use crate::host::skill::Skill;
use crate::package::Language;
use crate::parse::markdown::{BlockKind, Markdown};
use crate::rules::plugin::quoted;
use crate::rules::{Context, Finding};
use crate::text::counted;

const MAX_OTHERS_SHOWN: usize = 5;

/// After one of these, a path is an illustration, or a file that is yet to be made.
#[rustfmt::skip]
const UNREAL_LEADS: [&str; 27] = [
    "example", "examples", "eg", "such", "like", "create", "creates", "created", "write", "writes",
    "written", "save", "saves", "saved", "store", "stores", "stored", "generates", "generated",
    "output", "outputs", "add", "put", "place", "touch", "if", "optional",
];
/// A name with one of these stands for whatever the reader has.
#[rustfmt::skip]
const STAND_INS: [&str; 12] = [
    "my", "your", "foo", "bar", "xxx", "X", "N", "NAME", "YYYY", "some", "path", "filename",
];

pub(super) fn check(cx: &Context, skill: &Skill, references: &[Reference]) {
    // Nothing is known of the folder around a skill file that was given alone.
    if cx.package.root.file.is_some() {
        return;
    }
    let mut by_path: BTreeMap<&str, Vec<&Reference>> = BTreeMap::new();
    for reference in references.iter().filter(|reference| is_own_file(reference)) {
        by_path.entry(&reference.path).or_default().push(reference);
    }
    by_path.retain(|path, _| !is_shipped(cx, skill, path));
    if by_path.is_empty() {
        return;
    }
    let surroundings = Surroundings::of(cx, skill);
    let mut by_folder: BTreeMap<(&str, bool), Vec<&Reference>> = BTreeMap::new();
    for (path, mentions) in by_path {
        let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
        if let Some((reference, is_sure)) = surroundings.judge(&mentions) {
            by_folder
                .entry((folder, is_sure))
                .or_default()
                .push(reference);
        }
    }
    for ((folder, is_sure), mut missing) in by_folder {
        missing.sort_by_key(|reference| reference.span);
        // A folder that was left behind, whole or for the most part, is one fault.
        let is_one_fault = missing.len() > 2 || !is_shipped(cx, skill, folder);
        for fault in missing.chunks(if is_one_fault { missing.len() } else { 1 }) {
            cx.report(surroundings.finding(fault).severity(weight(is_sure)));
        }
    }
}

/// Whether the path is meant as a file that comes with the skill, not one that it makes or is given.
fn is_own_file(reference: &Reference) -> bool {
    let language = reference.language();
    let is_meant = match reference.form {
        Form::Link | Form::Resource => true,
        Form::Anchored => language.is_script() || reference.is_resource() || reference.is_program(),
        Form::Command => language.is_script() && !reference.path.starts_with(".."),
        Form::Word => false,
    };
    let mut words = reference.path.split(['/', '-', '_', '.']);
    let is_installed =
        reference.path.contains("node_modules/") || reference.name().starts_with('.');
    is_meant
        && (reference.extension().is_some()
            || reference.form == Form::Anchored && reference.is_program())
        && !is_installed
        && !words.any(|word| STAND_INS.contains(&word))
}

/// A plugin's skill may also name a file from the plugin's root.
fn is_shipped(cx: &Context, skill: &Skill, path: &str) -> bool {
    let has = |path: &str| !path.starts_with("../") && cx.package.exists(path);
    has(&in_package(skill, path)) || has(path)
}

struct Surroundings<'a> {
    cx: &'a Context<'a>,
    skill: &'a Skill,
    /// The package's files by their names in lower case.
    namesakes: HashMap<String, &'a str>,
    /// The text has the reader fetch or build more files, which a bare path may be one of.
    gets_more: bool,
    /// The blocks that change to some other folder.
    elsewhere: HashSet<usize>,
}

impl<'a> Surroundings<'a> {
    fn of(cx: &'a Context, skill: &'a Skill) -> Self {
        let texts = cx.package.files.iter().map(|file| file.path.as_str());
        let paths = texts.chain(cx.package.skipped.iter().map(|skipped| &*skipped.path));
        let name = |path: &str| path.rsplit('/').next().unwrap_or_default().to_lowercase();
        let text = skill.text();
        let leaves = |line: &str| {
            let target = line
                .split_once("cd ")
                .filter(|(before, _)| !before.ends_with(char::is_alphanumeric));
            target.is_some_and(|(_, target)| {
                let own = ["baseDir", "skill", "SKILL", &skill.name, &skill.folder_name];
                !own.iter().any(|name| target.contains(name))
            })
        };
        let mut elsewhere = HashSet::new();
        if let Some(file) = &skill.file {
            let markdown = cx.documents.markdown(file);
            let blocks = markdown.blocks.iter().enumerate();
            let leaving = blocks.filter(|(_, block)| block.span.of(text).lines().any(leaves));
            elsewhere.extend(leaving.map(|(index, _)| index));
        }
        Self {
            cx,
            skill,
            namesakes: paths.rev().map(|path| (name(path), path)).collect(),
            gets_more: ["git clone", "repo clone"]
                .iter()
                .any(|command| text.contains(command)),
            elsewhere,
        }
    }

    fn namesake(&self, reference: &Reference) -> Option<&str> {
        self.namesakes
            .get(&reference.name().to_lowercase())
            .copied()
    }

    /// The plainest mention of one missing file, and whether the file is surely meant to be there.
    fn judge<'r>(&self, mentions: &[&'r Reference]) -> Option<(&'r Reference, bool)> {
        let reference = *mentions.iter().min_by_key(|reference| reference.form)?;
        let markdown = self.cx.documents.markdown(self.skill.file.as_ref()?);
        let is_elsewhere = |mention: &&Reference| {
            let block = markdown.block_at(mention.span.start);
            block.is_some_and(|block| self.elsewhere.contains(&block))
        };
        let is_unreal = || mentions.iter().any(|mention| self.has_unreal_lead(mention));
        let is_built = ["dist/", "build/"]
            .iter()
            .any(|top| reference.path.starts_with(top));
        let is_sure = match reference.form {
            Form::Link => !reference.path.starts_with("../"),
            Form::Anchored if is_built => false,
            Form::Anchored => reference.language().is_script() || !is_unreal(),
            _ if is_unreal() || mentions.iter().any(is_elsewhere) => return None,
            Form::Resource => {
                let is_meant = |mention: &&Reference| !self.is_sample_text(&markdown, mention);
                !self.gets_more && !self.is_data(reference) && mentions.iter().any(is_meant)
            }
            // A bare name does for a script that the agent can find.
            _ if self.gets_more || is_built || self.namesake(reference).is_some() => return None,
            _ => false,
        };
        Some((reference, is_sure))
    }

    /// Settings and state are often made on first use, beside the scripts that read them.
    fn is_data(&self, reference: &Reference) -> bool {
        let language = reference.language();
        reference.path.starts_with("scripts/")
            && matches!(language, Language::Json | Language::Yaml | Language::Toml)
    }

    /// In code, a path that is neither run nor opened is as likely an argument or sample output.
    fn is_sample_text(&self, markdown: &Markdown, reference: &Reference) -> bool {
        let block = markdown.block_at(reference.span.start);
        let lead = line_before(self.skill.text(), reference.span.start);
        let (tag, lead) = match block.map(|index| &markdown.blocks[index].kind) {
            Some(BlockKind::Code { tag }) => (tag.as_str(), lead),
            _ if lead.matches('`').count() % 2 == 1 => {
                ("", lead.rsplit('`').next().unwrap_or(lead))
            }
            _ => return false,
        };
        let last = lead.split_whitespace().next_back();
        let is_opened = last
            .is_none_or(|word| matches!(word, "$" | "&&" | "|" | "cat" | "cp" | "source" | "-r"));
        let is_shell = matches!(Language::named(tag), None | Some(Language::Shell));
        !(is_shell && (reference.is_run || is_opened))
    }

    fn has_unreal_lead(&self, reference: &Reference) -> bool {
        let text = self.skill.text();
        let lead = line_before(text, reference.span.start);
        let mut after = line_after(text, reference.span.end).split(' ').take(10);
        if after.any(|word| word == "would") {
            return true;
        }
        let is_redirect = lead.trim_end().ends_with(" >") || lead.ends_with(" -o ");
        let lead = lead.to_lowercase().replace("e.g.", "eg");
        let sentence = lead.rsplit(". ").next().unwrap_or_default();
        // "For examples, see …" points at a real file.
        let words = sentence.rsplit(|c: char| !c.is_alphanumeric() && !"-_/.".contains(c));
        let mut words = words.take_while(|word| !matches!(*word, "see" | "read" | "run" | "load"));
        is_redirect
            || words.any(|word| {
                word.split('/').any(|part| UNREAL_LEADS.contains(&part)) && !word.contains('.')
            })
    }

    fn finding(&self, missing: &[&Reference]) -> Finding {
        let (first, others) = (missing[0], &missing[1..]);
        let path = quoted(&first.path);
        let message = match others.len() {
            _ if first.path.starts_with("../") => {
                format!("{path} is outside the skill's folder, so it is not installed with it.")
            }
            0 => format!("{path} is not in the skill, so the agent will not find it."),
            count => format!(
                "{path} and {} of that folder are not in the skill, so the agent will not find them.",
                counted(count, "more file")
            ),
        };
        let mut finding =
            Finding::new("quality/missing-file", message).at(&self.skill.path, first.span);
        if let Some(namesake) = self
            .namesake(first)
            .filter(|path| **path != self.skill.path)
        {
            let below = namesake.strip_prefix(&format!("{}/", self.skill.folder));
            let namesake = quoted(below.unwrap_or(namesake));
            finding = finding.help(format!("Did you mean {namesake}?"));
        }
        for other in others.iter().take(MAX_OTHERS_SHOWN) {
            finding = finding.related(&self.skill.path, other.span, "also missing");
        }
        finding
    }
}
