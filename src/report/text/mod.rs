//! `text`: for a terminal. An author reads findings; someone about to install reads verdicts.

mod author;
mod frame;
mod stranger;

use std::io::{self, Write};

use super::{Paint, Style, Writer, words};
use crate::model::{Finding, PackageReport};
use crate::settings::Trust;
use crate::text::escape;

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

/// `a.png, b.png and 1 more`.
fn file_list(files: &[&str], style: &Style) -> String {
    let names = files.iter().map(|file| escape(file).into_owned());
    words::listed(names, style.max_listed())
}
