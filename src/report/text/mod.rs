//! `text`: for a terminal. An author reads findings; someone about to install reads verdicts.

mod author;
mod frame;
mod stranger;

use std::io::{self, Write};

use super::{Paint, Style, Writer, words};
use crate::model::{Finding, NotAnalyzed, PackageReport, Summary};
use crate::settings::Trust;
use crate::text::escape;

/// Lists are cut here, unless `--verbose` is given.
const MAX_LISTED: usize = 12;

pub(super) fn writer<'a>(style: Style<'a>) -> Box<dyn Writer + 'a> {
    match style.trust {
        Trust::Author => Box::new(author::Author::new(style)),
        Trust::Stranger => Box::new(stranger::Stranger::new(style)),
    }
}

/// A finding in full: its message, a code frame for each step, its help and a blank line.
pub fn write_finding(
    out: &mut dyn Write,
    package: &PackageReport,
    finding: &Finding,
    paint: Paint,
) -> io::Result<()> {
    let title = format!("{}[{}]", finding.severity.as_str(), escape(&finding.rule));
    let title = paint.severity(finding.severity, title);
    writeln!(out, "{title}: {}", paint.bold(&finding.message))?;
    frame::write(out, package, finding, paint)?;
    if !finding.help.is_empty() {
        let help = finding.help.trim_end().replace('\n', "\n        ");
        writeln!(out, "  {} {help}", paint.bold("help:"))?;
    }
    writeln!(out)
}

fn max_listed(style: &Style) -> usize {
    if style.verbose {
        usize::MAX
    } else {
        MAX_LISTED
    }
}

/// `a.png, b.png and 1 more`.
fn file_list(files: &[&NotAnalyzed], style: &Style) -> String {
    let names = files
        .iter()
        .map(|skipped| escape(&skipped.file).into_owned());
    words::listed(names, max_listed(style))
}

/// The counts of the last line, with a pointer to what they include but the report left out.
fn finding_counts(summary: &Summary, style: &Style) -> String {
    let hint = if summary.infos > 0 && !style.verbose {
        " (--verbose shows info)"
    } else {
        ""
    };
    format!("{}{hint}", words::finding_counts(summary))
}
