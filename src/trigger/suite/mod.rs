//! Trigger tests: where they are, how they are written, and what they expect of one skill.

mod file;
mod shapes;
mod yaml;

use std::collections::{BTreeSet, HashMap};

pub use file::{MAX_FILE_BYTES, TestFile, Unreadable, find, has_general_name, stem};
use serde::Serialize;
pub use shapes::Draft;

use crate::span::Span;
use crate::text::shorten;

const MAX_NOTES: usize = 10;

/// A prompt, and whether one skill should fire on it.
#[derive(Clone, Debug, Serialize)]
pub struct Test {
    pub text: String,
    pub expected: bool,
    /// Nothing for a prompt from the command line.
    pub file: Option<String>,
    pub line: Option<usize>,
    #[serde(skip)]
    pub span: Span,
}

/// One skill's tests.
#[derive(Debug, Default)]
pub struct Tests {
    pub labelled: Vec<Test>,
    /// Cases that do not say whether the skill should fire.
    pub skipped: usize,
    pub notes: Vec<String>,
}

/// Whether a test file's `written` means the skill of that name. `plugin:skill` is allowed.
pub fn is_name(written: &str, name: &str) -> bool {
    written.eq_ignore_ascii_case(name) || bare_name(written).eq_ignore_ascii_case(name)
}

pub fn bare_name(written: &str) -> &str {
    written.rsplit([':', '/']).next().unwrap_or(written)
}

impl Tests {
    pub fn exist(&self) -> bool {
        !self.labelled.is_empty() || self.skipped > 0
    }

    pub fn add_inline(&mut self, texts: &[String], expected: bool) {
        self.labelled.extend(texts.iter().map(|text| Test {
            text: text.clone(),
            expected,
            file: None,
            line: None,
            span: Span::default(),
        }));
    }

    /// Adds what a file expects of the skill that goes by `names`. `label` is the file's path in
    /// the report. `is_own` says that the file is this skill's, whatever name it gives.
    pub fn add_file(
        &mut self,
        file: &TestFile,
        label: &str,
        names: [&str; 2],
        is_own: bool,
        is_skill: &dyn Fn(&str) -> bool,
    ) {
        let is_me = |written: &String| names.iter().any(|name| is_name(written, name));
        let cases = &file.contents.cases;
        let has_one_owner = file.has_one_owner();
        let has_labels = cases
            .iter()
            .any(|case| case.fires.is_some() || case.maybe_route.as_ref().is_some_and(is_me));
        let earlier: HashMap<_, _> = self
            .labelled
            .iter()
            .map(|test| (test.text.clone(), test.expected))
            .collect();
        let (mut seen, mut remarks) = (HashMap::new(), file.contents.remarks.clone());
        for case in cases {
            let is_mine = is_own && has_one_owner || case.owner.as_ref().is_none_or(is_me);
            let named = || {
                case.maybe_route
                    .as_ref()
                    .filter(|name| is_me(name) || is_skill(name))
            };
            let expected = match (case.fires, &case.route) {
                (Some(false), _) | (Some(true), None) if !is_mine => continue,
                (Some(false), _) => false,
                (Some(true), None) => true,
                (_, Some(route)) => route.iter().any(is_me),
                (None, None) if let Some(name) = named().filter(|_| !case.text.is_empty()) => {
                    is_me(name)
                }
                (None, None) => {
                    self.skipped += usize::from(is_mine);
                    // Among labels, a word or two is a label gone wrong, not a quality case's answer.
                    let is_label = |text: &&String| text.split_whitespace().nth(2).is_none();
                    let unclear = case.maybe_route.as_ref().filter(is_label);
                    if let Some(text) = unclear.filter(|_| is_mine && has_labels) {
                        let text = shorten(text, 40);
                        let remark =
                            format!("skipped, because `{text}` is not true, false or a skill here");
                        remarks.push((case.span, remark));
                    }
                    continue;
                }
            };
            let before = earlier.get(&case.text).copied();
            if seen.insert(&case.text, expected).or(before) == Some(!expected) {
                let text = shorten(&case.text, 60);
                remarks.push((
                    case.span,
                    format!("\"{text}\" is listed both ways, so one of the two must fail"),
                ));
            }
            if before != Some(expected) {
                self.labelled.push(Test {
                    text: case.text.clone(),
                    expected,
                    file: Some(label.to_owned()),
                    line: Some(file.source.line(case.span.start)),
                    span: case.span,
                });
            }
        }
        for (span, remark) in remarks.iter().take(MAX_NOTES) {
            self.notes.push(format!(
                "{label}:{}: {remark}.",
                file.source.line(span.start)
            ));
        }
    }
}

impl TestFile {
    /// Whether each prompt that should fire says for which skill, so that several can share the file.
    pub fn names_its_skills(&self) -> bool {
        let mut cases = self.contents.cases.iter();
        cases.all(|case| case.fires != Some(true) || case.route.is_some() || case.owner.is_some())
    }

    /// The skills that its labels speak of. A skill's own file may give that skill any name.
    pub fn skill_names(&self, is_own: bool) -> BTreeSet<&String> {
        let cases = || self.contents.cases.iter();
        let mut names: BTreeSet<_> = cases()
            .flat_map(|case| case.route.iter().flatten())
            .collect();
        if !(is_own && self.has_one_owner()) {
            names.extend(cases().flat_map(|case| &case.owner));
        }
        names
    }

    fn has_one_owner(&self) -> bool {
        let mut pairs = self.contents.cases.array_windows();
        pairs.all(|[a, b]| a.owner == b.owner)
    }
}

#[cfg(test)]
mod tests;
