//! What `check` prints: each finding in full, what was left out, and one line of counts.

use std::io::{self, Write};

use super::{file_list, write_finding};
use crate::model::{PackageReport, Summary};
use crate::package::Skip;
use crate::report::{Style, Writer, words};
use crate::text::{counted, escape};

pub(super) struct Author<'a> {
    style: Style<'a>,
    safe_fixes: usize,
    unsafe_fixes: usize,
}

impl<'a> Author<'a> {
    pub fn new(style: Style<'a>) -> Self {
        Self {
            style,
            safe_fixes: 0,
            unsafe_fixes: 0,
        }
    }

    fn write_files(&self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        let Style { paint, verbose, .. } = self.style;
        let (excluded, unread): (Vec<_>, Vec<_>) = package
            .not_analyzed
            .iter()
            .filter(|skipped| skipped.reason != Skip::GitData.reason())
            .partition(|skipped| skipped.reason == Skip::Ignored.reason());
        let path = escape(&package.path);
        if !excluded.is_empty() {
            let files: Vec<_> = excluded.iter().map(|skipped| &*skipped.file).collect();
            let files = file_list(&files, &self.style);
            writeln!(
                out,
                "{} {files}\n",
                paint.dim(format!("Excluded from {path}:"))
            )?;
        }
        if verbose && !unread.is_empty() {
            writeln!(out, "{}", paint.dim(format!("Not analysed in {path}:")))?;
            for skipped in unread {
                writeln!(out, "  {} ({})", escape(&skipped.file), skipped.reason)?;
            }
            writeln!(out)?;
        }
        if let Some(uploads) = package.uploads.as_ref().filter(|_| verbose) {
            let title = format!(
                "Publishing {path} uploads {}:",
                counted(uploads.len(), "file")
            );
            writeln!(out, "{}", paint.dim(title))?;
            for file in uploads {
                writeln!(out, "  {}", escape(file))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn fix_advice(&self) -> String {
        match (self.safe_fixes, self.unsafe_fixes) {
            (0, 0) => String::new(),
            (safe, 0) => format!(" --fix can mend {safe}."),
            (0, other) => format!(" --fix --unsafe-fixes can mend {other}."),
            (safe, other) => {
                format!(" --fix can mend {safe}, and {other} more with --unsafe-fixes.")
            }
        }
    }
}

impl Writer for Author<'_> {
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        for finding in &package.findings {
            match &finding.fix {
                Some(fix) if fix.safe => self.safe_fixes += 1,
                Some(_) => self.unsafe_fixes += 1,
                None => {}
            }
            if self.style.shows(finding) {
                write_finding(out, package, finding, self.style.paint)?;
            }
        }
        self.write_files(out, package)
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let line = words::last_line(summary, &self.style, self.style.paint);
        writeln!(out, "{line}{}", self.fix_advice())
    }
}
