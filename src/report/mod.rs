//! Writes reports, one file a format.

pub mod change;
mod github;
mod html;
pub mod json;
mod markdown;
mod paint;
mod paths;
pub mod rules;
mod sarif;
mod scorecard;
pub mod text;
pub mod trigger;
mod words;

use std::io::{self, Write};

pub use paint::Paint;

use crate::catalog::Catalog;
use crate::model::{Category, Finding, PackageReport, Place, Severity, Summary};
use crate::settings::Trust;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For a terminal, with code frames
    #[default]
    Text,
    /// One JSON object
    Json,
    /// One JSON package a line
    Jsonl,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// For a pull request or a job summary
    Markdown,
    /// One self-contained page, with filters and search
    Html,
}

#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// An author is shown findings first; someone about to install, the verdict.
    pub trust: Trust,
    pub verbose: bool,
    pub paint: Paint,
    /// How many packages are coming.
    pub packages: usize,
    pub catalog: &'a Catalog,
}

impl Style<'_> {
    /// Formats for people count info findings, and show them only when asked.
    fn shows(&self, finding: &Finding) -> bool {
        self.verbose || finding.severity > Severity::Info
    }

    /// Where a list of files or capabilities is cut.
    fn max_listed(&self) -> usize {
        if self.verbose { usize::MAX } else { 12 }
    }
}

/// Takes packages one at a time, in path order.
pub trait Writer {
    fn start(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()>;
    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()>;
}

impl Format {
    pub fn writer<'a>(self, style: Style<'a>) -> Box<dyn Writer + 'a> {
        match self {
            Self::Text => text::writer(style),
            Self::Json => Box::new(json::Json::default()),
            Self::Jsonl => Box::new(json::Lines),
            Self::Sarif => Box::new(sarif::Sarif::new(style)),
            Self::Github => Box::new(github::Github::new(style)),
            Self::Markdown => Box::new(markdown::Markdown::new(style)),
            Self::Html => Box::new(html::Html::new(style)),
        }
    }
}

/// Whether a finding's related places are steps that lead to it, not just context.
fn is_flow(finding: &Finding) -> bool {
    finding.category == Category::Security && !finding.related.is_empty()
}

/// Each place of a finding with its label. Its own place ends a flow, and comes before mere context.
fn steps(finding: &Finding) -> Vec<(&Place, Option<&str>)> {
    let related = finding.related.iter();
    let mut steps: Vec<_> = related
        .map(|step| (&step.place, Some(step.message.as_str())))
        .collect();
    let own = &finding.place;
    let is_own = |place: &Place| {
        (&place.file, place.line, place.column) == (&own.file, own.line, own.column)
    };
    if !steps.iter().any(|(place, _)| is_own(place)) {
        let index = if is_flow(finding) { steps.len() } else { 0 };
        steps.insert(index, (own, finding.label.as_deref()));
    }
    steps
}
