//! Runs the rules that are written as data, over facts and over text.

mod clause;
mod hit;

use std::collections::HashSet;
use std::sync::LazyLock;

use self::clause::Clause;
use self::hit::Hit;
use super::{Context, Finding};
use crate::catalog::{Catalog, Rule};
use crate::facts::prose::is_mention;
use crate::facts::{Fact, Tag};
use crate::model::Severity;
use crate::package::{Language, SourceFile};
use crate::span::Span;
use crate::text::shorten;

static NO_CUSTOM_RULES: Catalog = Catalog { custom: Vec::new() };
static BUILT_IN: LazyLock<Vec<Compiled<'static>>> =
    LazyLock::new(|| compile(NO_CUSTOM_RULES.rules()));

struct Compiled<'r> {
    rule: &'r Rule,
    clauses: Vec<Clause>,
}

fn compile<'r>(rules: impl Iterator<Item = &'r Rule>) -> Vec<Compiled<'r>> {
    let with_clauses = rules.filter(|rule| rule.matcher.is_some());
    with_clauses
        .map(|rule| Compiled {
            rule,
            clauses: Clause::all_of(rule).unwrap_or_default(),
        })
        .collect()
}

/// Says what is wrong with a rule's `match`, if anything.
pub fn validate(rule: &Rule) -> Result<(), String> {
    let clauses = Clause::all_of(rule)?;
    if clauses.is_empty() {
        return Err("the rule has no `match`, so it would find nothing".to_owned());
    }
    clauses.iter().try_for_each(Clause::validate)
}

pub(super) fn check(cx: &Context) {
    run(cx, &BUILT_IN);
    // Each of the user's rules stands alone: no other finding takes the place of its own.
    for custom in compile(cx.settings.catalog.custom.iter()) {
        run(cx, &[custom]);
    }
}

fn run(cx: &Context, rules: &[Compiled]) {
    let enabled: Vec<_> = rules
        .iter()
        .filter(|compiled| cx.settings.is_enabled(compiled.rule))
        .collect();
    let mut hits = Vec::new();
    for fact in &cx.facts.all {
        let first_match = |compiled: &&'_ Compiled| {
            compiled
                .clauses
                .iter()
                .enumerate()
                .find_map(|(index, clause)| Some((index, clause.match_fact(fact)?)))
        };
        let matching = enabled.iter().filter_map(|compiled| {
            first_match(compiled).map(|(index, origin)| Hit {
                rule: compiled.rule,
                clause: &compiled.clauses[index],
                fact,
                origin,
            })
        });
        hits.extend(matching.filter(|hit| counts(cx, hit.fact, hit.severity())));
    }
    hit::distinct(hits)
        .into_iter()
        .for_each(|hit| cx.report(hit.finding()));
    for Compiled { rule, clauses } in enabled {
        for clause in clauses.iter().filter(|clause| clause.action.is_empty()) {
            search_files(cx, rule, clause);
        }
    }
}

/// An example's capabilities are not the package's, and a quoted attack is not an attack.
fn counts(cx: &Context, fact: &Fact, severity: Severity) -> bool {
    if severity == Severity::Info {
        return !fact.tags.has(Tag::Sample);
    }
    let quote = fact.quote.filter(|_| {
        fact.file.language == Language::Markdown || fact.file.language == Language::Text
    });
    quote.is_none()
        || !is_mention(
            &fact.file.text,
            &cx.documents.markdown(&fact.file),
            fact.span,
        )
}

fn search_files(cx: &Context, rule: &Rule, clause: &Clause) {
    let mut said = HashSet::new();
    let past_limit = cx.settings.limits.package_findings.saturating_add(1);
    for file in cx.package.files.iter().filter(|file| clause.covers(file)) {
        for span in matches_in(clause, file).take(past_limit) {
            let message = clause
                .message
                .as_deref()
                .unwrap_or(&rule.summary)
                .replace("{match}", &shorten(span.of(&file.text), 80));
            if !clause.once || said.insert(message.clone()) {
                let finding = Finding::new(rule.id.clone(), message).at(&file.path, span);
                cx.report(Finding {
                    severity: clause.severity,
                    confidence: clause.confidence,
                    ..finding
                });
            }
        }
    }
}

/// With a regex, `contains` only picks the files to search.
fn matches_in<'a>(clause: &'a Clause, file: &'a SourceFile) -> Box<dyn Iterator<Item = Span> + 'a> {
    let find = |part: &'a String| {
        memchr::memmem::find_iter(file.text.as_bytes(), part)
            .map(|at| Span::new(at, at + part.len()))
    };
    let mut literals = clause.contains.iter().flat_map(find).peekable();
    if !clause.contains.is_empty() && literals.peek().is_none() {
        return Box::new(literals);
    }
    match clause.regex() {
        Some(regex) => Box::new(
            regex
                .find_iter(&file.text)
                .filter(|found| !found.is_empty())
                .map(|found| found.range().into()),
        ),
        None => Box::new(literals),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_match_is_valid() {
        for rule in NO_CUSTOM_RULES
            .rules()
            .filter(|rule| rule.matcher.is_some())
        {
            assert_eq!(validate(rule), Ok(()), "{}", rule.id);
        }
    }
}
