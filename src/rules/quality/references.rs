//! The files that a skill's text names, and how plainly it means them as its own.

use percent_encoding::percent_decode_str;

use crate::host::skill::Skill;
use crate::package::{Language, SourceFile};
use crate::parse::markdown::{BlockKind, Inline};
use crate::rules::Context;
use crate::span::Span;

const MAX_PATH_BYTES: usize = 300;
/// Where skills keep what they ship, by convention.
const RESOURCE_FOLDERS: [&str; 4] = ["scripts", "references", "reference", "assets"];
#[rustfmt::skip]
const INTERPRETERS: [&str; 12] = [
    "python", "python3", "node", "bash", "sh", "zsh", "bun", "tsx", "ts-node", "ruby",
    "perl", "pwsh",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Link,
    /// Below `{baseDir}`, or another name for the skill's folder.
    Anchored,
    /// Below one of the conventional folders.
    Resource,
    /// Any other path that a command starts.
    Command,
    Word,
}

#[derive(Debug)]
pub struct Reference {
    /// Relative to the skill's folder; it starts with `..` if it leads out.
    pub path: String,
    pub span: Span,
    pub form: Form,
    /// An interpreter stands before it.
    pub is_run: bool,
}

impl Reference {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    pub fn extension(&self) -> Option<&str> {
        let (_, extension) = self.name().rsplit_once('.')?;
        let is_plain = extension.bytes().all(|byte| byte.is_ascii_alphanumeric());
        (is_plain && extension.starts_with(char::is_alphabetic)).then_some(extension)
    }

    pub fn language(&self) -> Language {
        Language::detect(&self.path, "")
    }

    /// Whether it is where a skill keeps what it runs, whatever its extension.
    pub fn is_program(&self) -> bool {
        matches!(self.path.rsplit_once('/'), Some(("bin" | "scripts", _)))
    }

    pub fn is_resource(&self) -> bool {
        is_resource(&self.path)
    }
}

fn is_resource(path: &str) -> bool {
    let top = path.split_once('/');
    top.is_some_and(|(top, _)| RESOURCE_FOLDERS.contains(&top))
}

/// A path below the skill's folder as a path in the package.
pub fn in_package(skill: &Skill, path: &str) -> String {
    normalize(&skill.folder, path)
}

/// `path` below `folder`, by spelling alone.
pub fn normalize(folder: &str, path: &str) -> String {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The links and paths in a Markdown file, in order. Each is as written, not resolved.
pub fn in_document(cx: &Context, skill: &Skill, file: &SourceFile) -> Vec<Reference> {
    let mut references = Vec::new();
    for block in &cx.documents.markdown(file).blocks {
        if block.kind == BlockKind::Frontmatter {
            continue;
        }
        let mut at = block.span.start;
        for inline in &block.inlines {
            if let Inline::Link { span, url, .. } = inline {
                // A link's text is only its label.
                let before = Span::new(at, span.start.max(at));
                references.extend(in_text(skill, &file.text, before));
                references.extend(link(skill, url, *span));
                at = at.max(span.end);
            }
        }
        let rest = Span::new(at, block.span.end.max(at));
        references.extend(in_text(skill, &file.text, rest));
    }
    references
}

fn link(skill: &Skill, url: &str, span: Span) -> Option<Reference> {
    let path = percent_decode_str(url.split(['#', '?']).next()?).decode_utf8_lossy();
    let path = below_anchor(skill, &path).unwrap_or(&path);
    let is_elsewhere = path.starts_with(['/', '~']) || path.contains([':', '@']) || is_site(path);
    let is_file = !path.is_empty() && path.len() <= MAX_PATH_BYTES && !is_elsewhere;
    (is_file && !is_pattern(path)).then(|| Reference {
        path: normalize("", path),
        span,
        form: Form::Link,
        is_run: false,
    })
}

/// An address whose scheme was left off.
fn is_site(path: &str) -> bool {
    let first = path.split('/').next().unwrap_or_default();
    let suffixes = [".com", ".org", ".net", ".io", ".dev", ".ai", ".app"];
    first.starts_with("www.") || suffixes.iter().any(|suffix| first.ends_with(suffix))
}

/// Whether a path has a part for the reader to fill in.
fn is_pattern(path: &str) -> bool {
    path.contains(['{', '}', '<', '>', '$', '*', '%', '…']) || path.contains("...")
}

/// The words of `text` under `span` that could be paths.
pub fn in_text<'t>(
    skill: &'t Skill,
    text: &'t str,
    span: Span,
) -> impl Iterator<Item = Reference> + 't {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-./{}$~<>*@+%".contains(byte);
    let bytes = span.of(text).as_bytes();
    let mut end = 0;
    let pieces = std::iter::from_fn(move || {
        let mark = end + memchr::memchr2(b'.', b'/', &bytes[end..])?;
        let start = mark
            - bytes[..mark]
                .iter()
                .rev()
                .take_while(|byte| is_part(byte))
                .count();
        end = mark
            + bytes[mark..]
                .iter()
                .take_while(|byte| is_part(byte))
                .count();
        Some(Span::new(start, end).shifted(span.start))
    });
    pieces
        .filter(|piece| piece.end - piece.start <= MAX_PATH_BYTES)
        .filter_map(move |piece| word(skill, text, piece))
}

fn word(skill: &Skill, text: &str, span: Span) -> Option<Reference> {
    let whole = span.of(text);
    let unmarked = whole.trim_start_matches("**");
    let written = unmarked.trim_end_matches('.').trim_end_matches("**");
    let start = span.end - unmarked.len();
    let (before, after) = (&text[..start], &text[span.end..]);
    // The rest of an address, of a remote path, or of a name with brackets or other letters.
    let is_fragment = before.ends_with([':', ']', '\\']) && !before.ends_with("]:")
        || after.starts_with('[')
        || written.ends_with('/');
    if is_fragment || !written.contains(['.', '/']) {
        return None;
    }
    let anchored = below_anchor(skill, written);
    let path = anchored.unwrap_or(written);
    if is_pattern(path) || path.starts_with(['/', '~', '-']) {
        return None;
    }
    let path = normalize("", path);
    let command = before.strip_suffix(' ').unwrap_or_default();
    let is_run = command.ends_with("uv run")
        || INTERPRETERS.iter().any(|name| {
            let rest = command.strip_suffix(name);
            rest.is_some_and(|rest| !rest.ends_with(|c: char| c.is_alphanumeric() || c == '.'))
        });
    let form = match anchored {
        Some(_) => Form::Anchored,
        None if is_resource(&path) => Form::Resource,
        None if is_run || written.starts_with("./") && before.ends_with(['\n', '`']) => {
            Form::Command
        }
        None => Form::Word,
    };
    let span = Span::new(start, start + written.len());
    (!path.is_empty()).then_some(Reference {
        path,
        span,
        form,
        is_run,
    })
}

/// What follows `{baseDir}/`, `$SKILL_DIR/` or `…/skills/<this skill>/`.
fn below_anchor<'p>(skill: &Skill, path: &'p str) -> Option<&'p str> {
    let (first, rest) = path.split_once('/')?;
    if first.starts_with(['{', '$', '<']) {
        let letters = first.chars().filter(char::is_ascii_alphabetic);
        let name = letters.collect::<String>().to_lowercase();
        let names = ["skilldir", "skillpath", "skillroot", "skillfolder"];
        if first.contains("{baseDir}") || names.iter().any(|own| name.ends_with(own)) {
            return Some(rest);
        }
    }
    let (above, below) = path.rsplit_once("skills/")?;
    let (folder, rest) = below.split_once('/')?;
    let is_own = folder == skill.name || folder == skill.folder_name;
    (is_own && !above.starts_with("//")).then_some(rest)
}
