//! Writes reports, one file a format.

pub mod json;
mod paint;
mod paths;
pub mod text;
mod words;

use std::io::{self, Write};

pub use paint::Paint;

use crate::catalog::Catalog;
use crate::model::{Finding, PackageReport, Place, Severity, Summary};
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
        }
    }
}

/// Each place of a finding with its label, from a flow's source on. The finding's own place
/// comes last, unless it is one of the steps.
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
        steps.push((own, finding.label.as_deref()));
    }
    steps
}
