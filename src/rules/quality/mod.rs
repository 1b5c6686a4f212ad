//! What makes a skill that loads work badly.

mod description;
mod home_paths;
mod missing_files;
mod needs;
pub(super) mod references;
mod shared_env;

use super::{Context, Finding};
use crate::host::skill::{MAX_FILE_BYTES, Skill};
use crate::model::Severity;
use crate::package::{Kind, SourceFile};
use crate::text::{byte_size, counted};

/// The Agent Skills specification advises 500 lines and 5,000 tokens, at about four bytes each.
const ADVISED_LINES: usize = 500;
const ADVISED_BYTES: usize = 20_000;

/// How much of its line counts as the surroundings of a path. A line can be megabytes long.
const NEAR_BYTES: usize = 200;

/// Folders of code that the skill carries but does not run for its user.
#[rustfmt::skip]
const SIDE_FOLDERS: [&str; 16] = [
    "test", "tests", "__tests__", "spec", "fixtures", "evals", "example", "examples", "samples",
    "template", "templates", "assets", "reference", "references", "docs", "vendor",
];

pub(super) fn check(cx: &Context) {
    for skill in &cx.host.skills {
        let Some(file) = &skill.file else {
            continue;
        };
        description::check(cx, skill);
        if file.size <= MAX_FILE_BYTES {
            let references = references::in_document(cx, skill, file);
            missing_files::check(cx, skill, &references);
            needs::check(cx, skill, &references);
            body_length(cx, skill);
        }
    }
    if matches!(cx.package.kind(), Kind::Skill | Kind::Plugin) {
        let files = cx.package.files.iter().map(|file| &**file);
        let own: Vec<_> = files.filter(|file| is_own(file)).collect();
        home_paths::check(cx, &own);
        own.iter().for_each(|file| shared_env::check(cx, file));
    }
}

/// Whether the author wrote the file, not a tool or a dependency's author.
fn is_own(file: &SourceFile) -> bool {
    let mut parts = file.path.split('/');
    !parts.any(|part| matches!(part, "node_modules" | "site-packages" | ".git" | ".venv"))
}

/// Whether a path below a skill is a test, a sample or a template.
fn is_aside(path: &str) -> bool {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    let mut words = name.split(['.', '_', '-']);
    folder.split('/').any(|part| SIDE_FOLDERS.contains(&part))
        || words.any(|word| matches!(word, "test" | "tests" | "spec" | "example" | "demo"))
}

fn line_before(text: &str, at: usize) -> &str {
    let near = &text[text.floor_char_boundary(at.saturating_sub(NEAR_BYTES))..at];
    near.rsplit('\n').next().unwrap_or_default()
}

fn line_after(text: &str, at: usize) -> &str {
    let near = &text[at..text.floor_char_boundary(at + NEAR_BYTES)];
    near.split('\n').next().unwrap_or_default()
}

/// `list` has its words between single spaces.
fn is_among(list: &str, word: &str) -> bool {
    let mut listed = list.as_bytes().split(|&byte| byte == b' ');
    list.contains(word) && listed.any(|listed| listed == word.as_bytes())
}

fn body_length(cx: &Context, skill: &Skill) {
    let body = &skill.text()[skill.frontmatter.body_start..];
    let lines = body.lines().count();
    if lines <= ADVISED_LINES && body.len() <= ADVISED_BYTES {
        return;
    }
    let message = format!(
        "The body has {} and {}, and the agent reads all of it each time it uses the skill.",
        counted(lines, "line"),
        byte_size(body.len() as u64)
    );
    let finding = Finding::new("quality/long-body", message).in_file(&skill.path);
    cx.report(finding.severity(weight(body.len() > 2 * ADVISED_BYTES)));
}

/// A warning is for what an author would act on; the weaker cases of a rule are advice.
fn weight(is_strong: bool) -> Severity {
    match is_strong {
        true => Severity::Warning,
        false => Severity::Info,
    }
}
