//! Finds test files and reads them, as JSON, JSON lines or YAML.

use std::rc::Rc;

use super::shapes::{self, Contents, unknown_shape};
use super::yaml;
use crate::package::{Encoding, Package, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node, SyntaxError, Value};
use crate::source::EntryKind;
use crate::span::Span;

pub const MAX_FILE_BYTES: u64 = 2 * 1024 * 1024;
const MAX_CASES: usize = 5_000;
const FOLDERS: [&str; 2] = ["evals", "tests"];
const EXTENSIONS: [&str; 4] = ["json", "jsonl", "yaml", "yml"];
/// Names that other tools give to other things as well.
const GENERAL_STEMS: [&str; 4] = ["evals", "eval", "triggers", "trigger"];
#[rustfmt::skip]
const OWN_STEMS: [&str; 6] = [
    "trigger-tests", "trigger-test", "trigger-evals", "trigger-eval", "eval-queries", "eval-query",
];

pub struct TestFile {
    pub source: Rc<SourceFile>,
    pub contents: Contents,
}

/// The name without its extension, if that is one of a test file.
pub fn stem(path: &str) -> Option<String> {
    let name = path.rsplit('/').next()?.to_ascii_lowercase();
    let (stem, extension) = name.rsplit_once('.')?;
    EXTENSIONS
        .contains(&extension)
        .then(|| stem.replace('_', "-"))
}

pub fn has_general_name(path: &str) -> bool {
    stem(path).is_some_and(|stem| GENERAL_STEMS.contains(&&*stem))
}

/// The paths of the test files that belong to `folder`. `list` gives a folder's entries.
pub fn find(folder: &str, list: impl Fn(&str) -> Vec<(String, EntryKind)>) -> Vec<String> {
    let join = |folder: &str, name: &str| match folder {
        "" => name.to_owned(),
        _ => format!("{folder}/{name}"),
    };
    let is_test_file = |name: &str, kind| {
        let is_own = || stem(name).is_some_and(|stem| OWN_STEMS.contains(&&*stem));
        kind != EntryKind::Folder && (has_general_name(name) || is_own())
    };
    let mut found = Vec::new();
    for (name, kind) in list(folder) {
        if FOLDERS.iter().any(|known| name.eq_ignore_ascii_case(known)) {
            let inner = join(folder, &name);
            let files = list(&inner)
                .into_iter()
                .filter(|(name, kind)| is_test_file(name, *kind));
            found.extend(files.map(|(name, _)| join(&inner, &name)));
        } else if is_test_file(&name, kind) {
            found.push(join(folder, &name));
        }
    }
    found
}

/// Why a test file gave no tests.
#[derive(Debug)]
pub struct Unreadable {
    pub path: String,
    /// The place with its line, unless the whole file is at fault.
    pub place: Option<(Span, usize)>,
    pub cause: String,
}

impl TestFile {
    /// The test files of the skill in `folder` of a package.
    pub fn of_skill(package: &Package, folder: &str) -> Vec<Result<Self, Unreadable>> {
        let open = |path: String| match package.file(&path) {
            Some(source) => Self::read(source),
            None => Err(Unreadable {
                path,
                place: None,
                cause: "it is not a readable file inside the package".to_owned(),
            }),
        };
        find(folder, |folder| package.list(folder))
            .into_iter()
            .map(open)
            .collect()
    }

    pub fn read(source: Rc<SourceFile>) -> Result<Self, Unreadable> {
        let fail = |place, cause| Unreadable {
            path: source.path.clone(),
            place,
            cause,
        };
        if source.size > MAX_FILE_BYTES {
            return Err(fail(None, "it is larger than 2 MiB; split it".to_owned()));
        }
        let mut contents = contents(&source).map_err(|error| {
            fail(
                Some((error.span, source.line(error.span.start))),
                error.message,
            )
        })?;
        if contents.cases.len() > MAX_CASES {
            return Err(fail(
                None,
                format!("it has more than {MAX_CASES} cases; split it"),
            ));
        }
        if matches!(source.encoding, Encoding::Legacy(_) | Encoding::DamagedUtf8) {
            let remark = format!(
                "read as {}; save it as UTF-8 if its prompts look wrong",
                source.encoding.name()
            );
            let at = source.text.find(|c: char| !c.is_ascii()).unwrap_or(0);
            contents.remarks.push((Span::new(at, at), remark));
        }
        Ok(Self { source, contents })
    }
}

fn contents(source: &SourceFile) -> Result<Contents, SyntaxError> {
    let text = &source.text;
    let invalid = |format: &str, error: SyntaxError| SyntaxError {
        message: format!("not readable as {format}: {}", error.message),
        ..error
    };
    let name = source.name().to_ascii_lowercase();
    let (roots, cut_short) = match json_values(text) {
        Ok(roots) => (roots, Vec::new()),
        Err(error) if name.ends_with(".json") || name.ends_with(".jsonl") => {
            return Err(invalid("JSON", error));
        }
        Err(_) => {
            let documents = yaml::parse(text).map_err(|error| invalid("YAML", error))?;
            (documents.roots, documents.cut_short)
        }
    };
    let mut contents = shapes::read(&roots)?;
    if contents.cases.is_empty() {
        return Err(unknown_shape(Span::default(), "there are no prompts"));
    }
    let remark =
        "` #` starts a comment, so the text ends there; put quotes around it to keep the rest";
    contents
        .remarks
        .extend(cut_short.into_iter().map(|span| (span, remark.to_owned())));
    Ok(contents)
}

/// One JSON value, or one a line.
fn json_values(text: &str) -> Result<Vec<Node>, SyntaxError> {
    let (mut start, mut values) = (0, Vec::new());
    let whole = match json::parse(text, Dialect::Json5) {
        Ok(root) => return Ok(vec![root]),
        Err(error) => error,
    };
    for line in text.split_inclusive('\n') {
        if !line.trim().is_empty() && !line.trim_start().starts_with("//") {
            match json::parse(line.trim_end(), Dialect::Json5) {
                Ok(node) if node.as_object().is_some() => values.push(shifted(node, start)),
                Err(error) if !values.is_empty() => {
                    return Err(SyntaxError {
                        span: error.span.shifted(start),
                        ..error
                    });
                }
                _ => return Err(whole),
            }
        }
        start += line.len();
    }
    Ok(values)
}

fn shifted(node: Node, offset: usize) -> Node {
    let value = match node.value {
        Value::Array(items) => Value::Array(
            items
                .into_iter()
                .map(|item| shifted(item, offset))
                .collect(),
        ),
        Value::Object(members) => {
            let members = members.into_iter().map(|member| Member {
                key_span: member.key_span.shifted(offset),
                node: shifted(member.node, offset),
                ..member
            });
            Value::Object(members.collect())
        }
        scalar => scalar,
    };
    Node {
        value,
        span: node.span.shifted(offset),
    }
}
