//! `skill-vet diff`.

use super::Status;
use super::options::ScanOptions;
use super::output::{FailOn, ReportOptions};
use super::targets::TargetOptions;
use crate::change::{self, Change, Version};
use crate::error::{Error, Result};
use crate::model::{PackageReport, Summary};
use crate::report::{self, Format};
use crate::scan::Scan;
use crate::settings::Settings;
use crate::source::Locator;

#[derive(clap::Args)]
pub struct Args {
    /// The version that you have: anything that `vet` takes
    old: String,
    /// The version that you would get
    new: String,
    /// What, among the new findings, gives exit code 1
    #[arg(long, value_enum, value_name = "LEVEL", default_value_t)]
    fail_on: FailOn,
    #[command(flatten)]
    report: ReportOptions,
    #[command(flatten)]
    source: TargetOptions,
    #[command(flatten)]
    scan: ScanOptions,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let settings = self.source.settings(&self.scan)?;
        let (old_label, old) = self.packages(&self.old, &settings)?;
        let (new_label, new) = self.packages(&self.new, &settings)?;
        let version = |label, packages| Version { label, packages };
        let changes = change::between(&version(&old_label, &old), &version(&new_label, &new));
        let brought = change::summary(&changes);
        self.write(&changes, &brought, &settings)?;
        Ok(match self.fail_on.fails_stranger(&brought) {
            true => Status::Failed,
            false => Status::Passed,
        })
    }

    /// A target's label and its reports. Its files are let go before the other is fetched.
    fn packages(&self, text: &str, settings: &Settings) -> Result<(String, Vec<PackageReport>)> {
        let target = self.source.open(text, Locator::parse, settings)?;
        let mut scan = Scan::discover(std::slice::from_ref(&target), settings);
        if let Some(error) = target.damage().or(scan.failures.pop()) {
            return Err(error);
        }
        let mut packages = scan.collect()?;
        if packages.is_empty() {
            return Err(Error::at(&target.label, "nothing found to compare"));
        }
        for package in &mut packages {
            package.moderation.clone_from(&target.moderation);
        }
        Ok((target.label, packages))
    }

    fn write(&self, changes: &[Change], brought: &Summary, settings: &Settings) -> Result<()> {
        let ReportOptions {
            format,
            verbose,
            ref destination,
        } = self.report;
        if !matches!(format, Format::Text | Format::Json | Format::Jsonl) {
            let packages: Vec<_> = changes.iter().filter_map(Change::brought).collect();
            return self.report.write_collected(&packages, settings).map(drop);
        }
        let sink = destination.open()?;
        let paint = sink.paint();
        sink.write_with(|out| match format {
            Format::Json => report::change::write_json(out, changes, brought),
            Format::Jsonl => report::change::write_lines(out, changes),
            _ => report::change::Text { paint, verbose }.write(out, changes, brought),
        })
    }
}
