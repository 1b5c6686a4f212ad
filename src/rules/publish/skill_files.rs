//! The files that ClawHub's client uploads for a skill, and the needed ones that it leaves out.

use std::collections::{BTreeSet, HashSet, VecDeque};

use super::plugin_files::walk;
use crate::host::plugin::program::Graph;
use crate::host::skill::Skill;
use crate::package::{Ignores, Language, Package, SourceFile};
use crate::rules::plugin::quoted;
use crate::rules::quality::references::{self, Form, Reference, normalize};
use crate::rules::{Context, Finding};
use crate::source::EntryKind;
use crate::span::Span;

/// In the order in which the client reads them. Those in subfolders are not read.
const IGNORE_FILES: [&str; 3] = [".gitignore", ".clawhubignore", ".clawdhubignore"];
const SKILL_CARD: &str = "skill-card.md";

fn client_ignores(package: &Package) -> Ignores {
    let mut ignores = Ignores::default();
    ignores.push_client_files(package, &IGNORE_FILES);
    // Last, because no `!` rule brings these back.
    ignores.push_patterns(&package.root.folder, [".*", "node_modules"]);
    ignores
}

pub(super) fn uploads(package: &Package, limit: usize) -> BTreeSet<String> {
    let mut files = walk(package, "", client_ignores(package), limit, |_, _| {});
    files.retain(|path| !path.eq_ignore_ascii_case(SKILL_CARD) && !is_mac_litter(path));
    let is_skill_file = |name: &str| matches!(&*name.to_lowercase(), "skill.md" | "skills.md");
    if !files.iter().any(|path| is_skill_file(path)) {
        let mut entries = package.list("").into_iter();
        let ignored = entries.find(|(name, kind)| *kind == EntryKind::File && is_skill_file(name));
        files.extend(ignored.map(|(name, _)| name));
    }
    files
}

fn is_mac_litter(path: &str) -> bool {
    path.split('/')
        .any(|part| part.eq_ignore_ascii_case("__MACOSX"))
}

/// Follows what the skill file names, and what those files name or import in turn.
pub(super) fn check_left_out(cx: &Context, skill: &Skill, uploads: &BTreeSet<String>) {
    let mut seen = HashSet::from([skill.path.clone()]);
    let mut pending = VecDeque::from_iter(skill.file.clone());
    let mut graph = Graph::default();
    let ignores = client_ignores(cx.package);
    while let Some(file) = pending.pop_front() {
        for (path, span) in needed_by(cx, skill, &file, &mut graph) {
            if !seen.insert(path.clone()) {
                continue;
            }
            if uploads.contains(&path) {
                pending.extend(cx.package.file(&path));
                continue;
            }
            let (cause, help) = reason(cx.package, &ignores, &path);
            let message = format!(
                "{} would be left out of the upload: {cause}.",
                quoted(&path)
            );
            let finding = Finding::new("skill-publish/file-left-out", message);
            cx.report(finding.at(&file.path, span).help(help));
        }
    }
}

/// The files on disk that `file` needs.
fn needed_by(
    cx: &Context,
    skill: &Skill,
    file: &SourceFile,
    graph: &mut Graph,
) -> Vec<(String, Span)> {
    let package = cx.package;
    let mut named = match file.language {
        Language::Markdown => references::in_document(cx, skill, file),
        language if language.is_script() => {
            references::in_text(skill, &file.text, Span::new(0, file.text.len())).collect()
        }
        _ => return Vec::new(),
    };
    named.retain(is_content);
    let mut named: Vec<_> = named
        .into_iter()
        .map(|each| (each.path, each.span))
        .collect();
    match file.language {
        Language::Python => named.extend(python_imports(&file.text)),
        Language::Shell => named.extend(paths_after_variables(skill, &file.text)),
        _ => {}
    }
    let mut tried = HashSet::new();
    named.retain(|(path, _)| tried.insert(path.clone()));

    let is_file = |path: &String| {
        let is_installed = path
            .split('/')
            .any(|part| matches!(part, "node_modules" | ".venv" | "venv" | ".git"));
        let real = package.root.tree.resolve(&package.root.folder.join(path));
        let kind = real.and_then(|real| package.root.tree.kind(&real));
        !is_installed && !path.starts_with("../") && kind == Some(EntryKind::File)
    };
    let found = named.into_iter().filter_map(|(path, span)| {
        let places = [normalize(file.folder(), &path), normalize("", &path)];
        Some((places.into_iter().find(is_file)?, span))
    });
    let mut needed: Vec<_> = found.collect();
    if let Some(module) = graph.add(package, &file.path) {
        let imports = graph.modules[module].imports.iter();
        needed.extend(imports.filter_map(|import| Some((import.file.clone()?, import.span))));
    }
    needed
}

/// Code, documents and templates. An author who ignores settings or state means to.
fn is_content(reference: &Reference) -> bool {
    let language = reference.language();
    let is_data = matches!(language, Language::Json | Language::Yaml | Language::Toml);
    let is_template = matches!(
        reference.extension(),
        Some("example" | "sample" | "template")
    );
    let is_private = reference.name().starts_with('.') || reference.extension() == Some("env");
    let is_bundled =
        reference.is_resource() && !(is_data && reference.path.starts_with("scripts/"));
    is_template
        || !is_private && (reference.form == Form::Link || language.is_script() || is_bundled)
        || language == Language::Markdown && reference.form == Form::Anchored
        || reference.path.starts_with("bin/")
}

/// As in `source "$here/lib.sh"`, where the variable is most likely the script's own folder.
fn paths_after_variables(skill: &Skill, text: &str) -> Vec<(String, Span)> {
    let mut paths = Vec::new();
    let mut start = 0;
    for word in text.split_inclusive([' ', '\n', '\t']) {
        if let Some(slash) = word
            .find('/')
            .filter(|&slash| word[..slash].contains(['$', ')']))
        {
            let rest = Span::new(start + slash + 1, start + word.len());
            let found = references::in_text(skill, text, rest)
                .take(1)
                .filter(is_content);
            paths.extend(found.map(|reference| (reference.path, reference.span)));
        }
        start += word.len();
    }
    paths
}

/// The files that each `import` line could mean.
fn python_imports(text: &str) -> Vec<(String, Span)> {
    let mut paths = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let span = Span::new(
            start + line.len() - line.trim_start().len(),
            start + line.len(),
        );
        start = span.end + 1;
        let statement = line.trim_start();
        let (package, names) = match statement.strip_prefix("from ") {
            Some(rest) => rest.split_once(" import ").unwrap_or_default(),
            None => ("", statement.strip_prefix("import ").unwrap_or_default()),
        };
        let name = package.trim_start_matches('.');
        let above = "../".repeat((package.len() - name.len()).saturating_sub(1));
        let members = names
            .split(',')
            .filter_map(|each| each.split_whitespace().next());
        let modules = members
            .map(|member| format!("{name}.{member}"))
            .chain([name.to_owned()]);
        for module in modules.filter(|module| !module.is_empty()).take(20) {
            let stem = format!(
                "{above}{}",
                module.trim_start_matches('.').replace('.', "/")
            );
            paths.extend([".py", "/__init__.py"].map(|end| (format!("{stem}{end}"), span)));
        }
    }
    paths
}

fn reason(package: &Package, ignores: &Ignores, path: &str) -> (&'static str, String) {
    let folders = path.match_indices('/').map(|(at, _)| &path[..at]);
    let mut steps = folders.chain([path]);
    if path.split('/').any(|part| part.starts_with('.')) {
        let help = "Rename it so that no part of its path starts with a dot, as in `env.example`.";
        (
            "the client skips every name that starts with a dot",
            help.to_owned(),
        )
    } else if steps.any(|step| package.entry_kind(step) == Some(EntryKind::Link)) {
        (
            "the client skips symlinks",
            "Replace the link with a copy.".to_owned(),
        )
    } else if path.eq_ignore_ascii_case(SKILL_CARD) || is_mac_litter(path) {
        ("ClawHub reserves that name", "Rename it.".to_owned())
    } else {
        // Nothing comes back from below a folder that is left out, so the line names that folder.
        let folders = path.match_indices('/').map(|(at, _)| &path[..=at]);
        let mut folders = folders.filter(|folder| {
            ignores.excludes(
                &package.root.folder.join(folder.trim_end_matches('/')),
                true,
            )
        });
        let top = folders.next().unwrap_or(path);
        let help = format!(
            "Remove the pattern that matches it, or bring it back with a line such as {} in `.clawhubignore`.",
            quoted(&format!("!/{top}"))
        );
        (
            "a pattern in `.gitignore` or `.clawhubignore` matches it",
            help,
        )
    }
}
