//! A fact that a rule matches, and how it becomes one finding.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::clause::Clause;
use crate::catalog::Rule;
use crate::facts::{Fact, HOLE, Origin, Source, address};
use crate::model::Severity;
use crate::rules::Finding;
use crate::span::Span;
use crate::text::shorten;

/// A hit is compared with this many earlier ones in its file, which keeps the work linear.
const MAX_RIVALS: usize = 2_000;

pub struct Hit<'a> {
    pub rule: &'a Rule,
    pub clause: &'a Clause,
    pub fact: &'a Fact,
    pub origin: Option<&'a Origin>,
}

/// One cause gives one finding: of the hits at a place, or along a flow, the gravest stays.
pub fn distinct(mut hits: Vec<Hit<'_>>) -> Vec<Hit<'_>> {
    hits.sort_by_key(|hit| {
        (
            Reverse(hit.severity()),
            hit.origin.is_none(),
            &hit.fact.file.path,
            hit.fact.span.start,
        )
    });
    let (mut taken, mut said) = (HashMap::<&str, Vec<Span>>::new(), HashSet::new());
    hits.retain(|hit| {
        let rivals = taken.get(&*hit.fact.file.path).into_iter().flatten();
        if rivals
            .take(MAX_RIVALS)
            .any(|span| span.overlaps(hit.fact.span))
        {
            return false;
        }
        let source = hit
            .origin
            .and_then(|origin| origin.steps.first())
            .filter(|_| hit.severity() > Severity::Info);
        for (file, span) in source
            .map(|step| (&step.file, step.span))
            .into_iter()
            .chain([(&hit.fact.file, hit.fact.span)])
        {
            taken.entry(&file.path).or_default().push(span);
        }
        let is_everywhere = !hit.clause.once && hit.severity() > Severity::Info;
        match hit.download().filter(|_| is_everywhere) {
            None if is_everywhere => true,
            address => said.insert((&hit.rule.id, hit.message(), address)),
        }
    });
    hits
}

impl Hit<'_> {
    pub fn severity(&self) -> Severity {
        self.clause.severity.unwrap_or(self.rule.severity)
    }

    /// The address that a warning is about. One download is one cause, however often it is shown.
    fn download(&self) -> Option<Rc<str>> {
        let origin = self
            .origin
            .filter(|origin| origin.source == Source::Network)?;
        let is_known = origin.detail.contains("://") && !origin.detail.contains(HOLE);
        (is_known && self.severity() == Severity::Warning).then(|| Rc::clone(&origin.detail))
    }

    fn message(&self) -> String {
        let place = |address: &str| {
            address::host_of(address)
                .unwrap_or_else(|| "an address that is not in the package".to_owned())
        };
        let source = self
            .origin
            .map_or_else(String::new, |origin| match origin.source {
                Source::Network => place(&origin.detail),
                _ => origin.detail.to_string(),
            });
        let text = shorten(&self.fact.text, 200);
        let values = [
            ("source}", &*source),
            ("target}", &self.fact.target),
            ("host}", &place(&self.fact.target)),
            ("text}", &text),
        ];
        let mut pieces = self
            .clause
            .message
            .as_deref()
            .unwrap_or(&self.rule.summary)
            .split('{');
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |message, piece| {
            match values
                .iter()
                .find_map(|(name, value)| Some((value, piece.strip_prefix(name)?)))
            {
                Some((value, rest)) => message + value + rest,
                None => message + "{" + piece,
            }
        })
    }

    pub fn finding(&self) -> Finding {
        let fact = self.fact;
        let mut finding =
            Finding::new(self.rule.id.clone(), self.message()).at(&fact.file.path, fact.span);
        (finding.severity, finding.confidence) = (self.clause.severity, self.clause.confidence);
        let Some(origin) = self.origin else {
            return finding;
        };
        let is_sink = |file: &str, span: Span| file == fact.file.path && span.contains(fact.span);
        for (index, step) in origin
            .steps
            .iter()
            .enumerate()
            .filter(|(_, step)| !is_sink(&step.file.path, step.span))
        {
            let message = match (index, origin.source) {
                (1.., _) => "passed on here".to_owned(),
                (_, Source::Network) => "fetched here".to_owned(),
                (_, Source::Decoded) => format!("spelt out from {} here", origin.detail),
                (_, Source::Conversation) => "the conversation arrives here".to_owned(),
                _ => format!("{} is read here", origin.detail),
            };
            finding = finding.related(&step.file.path, step.span, message);
        }
        if let Some(step) = &origin.named_at {
            finding = finding.related(&step.file.path, step.span, "the path is named here");
        }
        finding.label(fact.action.past_tense())
    }
}
