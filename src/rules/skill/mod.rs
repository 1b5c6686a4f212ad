//! What the host refuses or drops in a skill.

mod agent_skills;
mod delimiters;
mod edit;
mod file;
mod gates;
mod install;
mod keys;
mod names;
mod namespace;
mod spaces;
mod syntax;
mod values;

pub use names::Namesakes;

use super::{Context, Finding};
use crate::host::skill::{Refusal, Skill};
use crate::model::{Edit, Severity};
use crate::package::Kind;
use crate::parse::frontmatter::Problem;
use crate::span::Span;
use crate::text::shorten;

pub(super) fn check(cx: &Context) {
    names::check(cx);
    for skill in &cx.host.skills {
        let subject = Subject { cx, skill };
        file::check(subject);
        // Of a file that is far too large, only the start was parsed.
        let is_cut = skill.refusals.contains(&Refusal::TooLarge)
            && skill.frontmatter.problem == Some(Problem::Unclosed);
        if skill.file.is_none() || is_cut || spaces::check(subject) {
            continue;
        }
        delimiters::check(subject);
        syntax::check(subject);
        if skill.frontmatter.problem.is_none() {
            values::check(subject);
            keys::check(subject);
            namespace::check(subject);
            gates::check(subject);
            install::check(subject);
            agent_skills::check(subject);
        }
    }
}

/// The skill under check.
#[derive(Clone, Copy)]
struct Subject<'a> {
    cx: &'a Context<'a>,
    skill: &'a Skill,
}

impl<'a> Subject<'a> {
    fn text(self) -> &'a str {
        self.skill.text()
    }

    fn finding(self, rule: &'static str, span: Span, message: impl Into<String>) -> Finding {
        Finding::new(rule, message).at(&self.skill.path, span)
    }

    fn report(self, finding: Finding) {
        self.cx.report(finding);
    }

    /// Reports why the skill does not load. A plugin loads without it.
    fn refuse(self, finding: Finding) {
        self.report(match self.cx.package.kind() {
            Kind::Plugin => finding.severity(Severity::Warning),
            _ => finding,
        });
    }

    /// Gives `finding` the fix, if there is one.
    fn fixed(self, finding: Finding, change: Option<edit::Change>, is_safe: bool) -> Finding {
        let Some(edit::Change { span, text }) = change else {
            return finding;
        };
        let file = self.skill.path.clone();
        let edits = vec![Edit::Replace { file, span, text }];
        if is_safe {
            finding.safe_fix(edits)
        } else {
            finding.unsafe_fix(edits)
        }
    }
}

/// Scanned text in backticks, short enough for a message.
pub(super) fn code(text: &str) -> String {
    format!("`{}`", shorten(text, 100))
}

/// Advice to write `key` with the `quoted` value, of which a long middle is left out.
fn quoting_advice(key: &str, quoted: &str) -> String {
    const SHOWN_AT_END: usize = 20;
    let end = quoted.char_indices().nth_back(SHOWN_AT_END);
    let (head, tail) = quoted.split_at(end.map_or(0, |(at, _)| at));
    format!(
        "Quote it: `{}: {}{tail}`.",
        shorten(key, 40),
        shorten(head, 60)
    )
}

/// `a`, `b` and `c`; a long list is cut.
pub(super) fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 6;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items
        .by_ref()
        .take(SHOWN)
        .map(|item| code(item.as_ref()))
        .collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() {
        return last;
    }
    format!("{} and {last}", shown.join(", "))
}
