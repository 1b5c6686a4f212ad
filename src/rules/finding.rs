//! A finding as a rule states it. The rule's record supplies whatever is left unsaid.

use std::borrow::Cow;

use crate::model::{Confidence, Edit, Fix, Severity};
use crate::span::Span;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub file: String,
    /// Nothing for the whole file.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
#[must_use]
pub struct Finding {
    pub rule: Cow<'static, str>,
    pub message: String,
    pub location: Location,
    pub help: Option<String>,
    pub label: Option<String>,
    pub severity: Option<Severity>,
    pub confidence: Option<Confidence>,
    pub related: Vec<(Location, String)>,
    pub fix: Option<Fix>,
}

impl Finding {
    /// A finding about the package's folder, until `at` or `in_file` places it.
    pub fn new(rule: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        Self {
            rule: rule.into(),
            message: message.into(),
            location: Location {
                file: ".".to_owned(),
                span: None,
            },
            help: None,
            label: None,
            severity: None,
            confidence: None,
            related: Vec::new(),
            fix: None,
        }
    }

    pub fn at(mut self, file: &str, span: Span) -> Self {
        self.location = Location {
            file: file.to_owned(),
            span: Some(span),
        };
        self
    }

    pub fn in_file(mut self, file: &str) -> Self {
        self.location = Location {
            file: file.to_owned(),
            span: None,
        };
        self
    }

    /// What to write instead, where the rule can be more exact than its record.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// A few words to print under the code.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = Some(label.into());
        self
    }

    pub fn severity(mut self, severity: Severity) -> Self {
        self.severity = Some(severity);
        self
    }

    pub fn confidence(mut self, confidence: Confidence) -> Self {
        self.confidence = Some(confidence);
        self
    }

    pub fn related(mut self, file: &str, span: Span, message: impl Into<String>) -> Self {
        self.related.push((
            Location {
                file: file.to_owned(),
                span: Some(span),
            },
            message.into(),
        ));
        self
    }

    pub fn safe_fix(mut self, edits: Vec<Edit>) -> Self {
        self.fix = Some(Fix { safe: true, edits });
        self
    }

    pub fn unsafe_fix(mut self, edits: Vec<Edit>) -> Self {
        self.fix = Some(Fix { safe: false, edits });
        self
    }
}
