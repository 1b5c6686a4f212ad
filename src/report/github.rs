//! `github`: workflow commands, which GitHub Actions shows as annotations on the code.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::paths::{self, Repository};
use super::{Paint, Style, Writer, words};
use crate::model::{Finding, PackageReport, Place, Severity, Summary};
use crate::text::escape;

pub(super) struct Github<'a> {
    style: Style<'a>,
    repository: Repository,
}

impl<'a> Github<'a> {
    pub fn new(style: Style<'a>) -> Self {
        Self {
            style,
            repository: Repository::current(),
        }
    }

    fn annotation(&self, package: &PackageReport, finding: &Finding) -> String {
        let command = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "notice",
        };
        let file = |place: &Place| escape(&self.repository.path(package, &place.file)).into_owned();
        let spot = |place: &Place| paths::with_position(&file(place), place);
        // The log shows the message alone, so it names its own place.
        let mut message = format!("{}: {}", spot(&finding.place), finding.message);
        for step in &finding.related {
            let _ = write!(message, "\n  {}: {}", spot(&step.place), step.message);
        }
        if !finding.help.is_empty() {
            let _ = write!(message, "\nhelp: {}", finding.help.replace('\n', "\n  "));
        }
        format!(
            "::{command} file={}{},title={}::{}",
            property(&file(&finding.place)),
            position(&finding.place),
            property(&finding.rule),
            data(&message)
        )
    }
}

impl Writer for Github<'_> {
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        if let Some(flag) = &package.moderation {
            let message = format!("{} is flagged by the registry: {flag}", package.path);
            writeln!(out, "::warning::{}", data(&escape(&message)))?;
        }
        // GitHub keeps only a step's first few annotations of each level.
        let findings = words::worst_first(package).into_iter();
        findings
            .filter(|finding| self.style.shows(finding))
            .try_for_each(|finding| writeln!(out, "{}", self.annotation(package, finding)))
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let line = words::last_line(summary, &self.style, Paint::default());
        writeln!(out, "{line}")
    }
}

/// GitHub takes columns only within one line.
fn position(place: &Place) -> String {
    match (place.line, place.end_line, place.column, place.end_column) {
        (Some(line), Some(end_line), ..) if line != end_line => {
            format!(",line={line},endLine={end_line}")
        }
        (Some(line), _, Some(column), Some(end_column)) => {
            format!(",line={line},endLine={line},col={column},endColumn={end_column}")
        }
        _ => String::new(),
    }
}

/// `##[` starts the older form of a command, which counts anywhere in a line of the log.
fn data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
        .replace("##[", "## [")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
