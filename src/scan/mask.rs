//! Keeps secret values out of every part of a report.

use crate::package::SourceFile;
use crate::span::Span;

pub struct Mask {
    secrets: Vec<String>,
}

impl Mask {
    pub fn new(mut secrets: Vec<String>) -> Self {
        secrets.retain(|secret| !secret.is_empty());
        Self { secrets }
    }

    pub fn text(&self, text: &str) -> String {
        self.secrets
            .iter()
            .fold(text.to_owned(), |text, secret| text.replace(secret, "****"))
    }

    /// The secrets that overlap `window`, in order and apart from each other.
    pub fn spans(&self, file: &SourceFile, window: Span) -> Vec<Span> {
        let text = window.of(&file.text);
        let found = self
            .secrets
            .iter()
            .flat_map(|secret| text.match_indices(secret.as_str()));
        let mut spans: Vec<_> = found
            .map(|(at, secret)| Span::new(at, at + secret.len()).shifted(window.start))
            .collect();
        spans.sort();
        spans.dedup_by(|later, earlier| later.overlaps(*earlier));
        spans
    }
}
