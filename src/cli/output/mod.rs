//! Where a report goes, in what format, and whether it fails the command.

mod fail_on;
mod progress;
mod sink;

use std::io::Write;

pub use fail_on::FailOn;
use progress::Progress;
pub use sink::{Destination, Sink};

use crate::error::Result;
use crate::model::{PackageReport, Summary};
use crate::report::{Format, Style, Writer};
use crate::scan::Scan;
use crate::settings::Settings;

#[derive(clap::Args, Default)]
pub struct ReportOptions {
    /// How to write the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Show info findings too, and every list in full
    #[arg(short, long)]
    pub verbose: bool,
    #[command(flatten)]
    pub destination: Destination,
}

impl ReportOptions {
    /// Runs the scan and writes its report. `amend` sees each package first.
    pub fn write(
        &self,
        scan: &Scan,
        settings: &Settings,
        mut amend: impl FnMut(&mut PackageReport),
    ) -> Result<Summary> {
        let mut report = self.begin(settings, scan.roots.len())?;
        let progress = Progress::start(scan.roots.len());
        scan.run(|mut package| {
            amend(&mut package);
            report.add(&package, &progress)
        })?;
        drop(progress);
        report.finish()
    }

    /// Writes the report of packages that have been scanned already.
    pub fn write_collected(
        &self,
        packages: &[PackageReport],
        settings: &Settings,
    ) -> Result<Summary> {
        let mut report = self.begin(settings, packages.len())?;
        for package in packages {
            report.add(package, &Progress::default())?;
        }
        report.finish()
    }

    fn begin<'s>(&self, settings: &'s Settings, packages: usize) -> Result<Report<'s>> {
        let sink = self.destination.open()?;
        let mut writer = self.format.writer(Style {
            trust: settings.trust,
            verbose: self.verbose,
            paint: sink.paint(),
            packages,
            catalog: &settings.catalog,
        });
        let mut pending = Vec::new();
        writer
            .start(&mut pending)
            .map_err(|cause| sink.error(cause))?;
        Ok(Report {
            pending,
            sink,
            writer,
            summary: Summary::default(),
        })
    }
}

/// A report that is being written.
struct Report<'s> {
    sink: Sink,
    /// Not yet handed to the sink.
    pending: Vec<u8>,
    writer: Box<dyn Writer + 's>,
    summary: Summary,
}

impl Report<'_> {
    fn add(&mut self, package: &PackageReport, progress: &Progress) -> Result<()> {
        self.summary.add(package);
        progress.advance();
        let (sink, mut bytes) = (&mut self.sink, std::mem::take(&mut self.pending));
        let written = self.writer.package(&mut bytes, package).and_then(|()| {
            if bytes.is_empty() {
                return Ok(());
            }
            let is_terminal = sink.is_terminal();
            // Flushed, so that a reader of `jsonl` gets each package whole and at once.
            let mut send = || sink.write_all(&bytes).and_then(|()| sink.flush());
            match is_terminal {
                true => progress.aside(send),
                false => send(),
            }
        });
        written.map_err(|cause| sink.error(cause))
    }

    fn finish(mut self) -> Result<Summary> {
        self.sink.write_with(|out| {
            out.write_all(&self.pending)?;
            self.writer.finish(out, &self.summary)
        })?;
        Ok(self.summary)
    }
}
