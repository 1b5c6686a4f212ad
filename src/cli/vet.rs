//! `skill-vet vet`, and its other spellings.

use super::options::ScanOptions;
use super::output::{FailOn, ReportOptions};
use super::targets::TargetOptions;
use super::{Status, complain};
use crate::error::{Error, Result};
use crate::scan::Scan;
use crate::settings::Trust;
use crate::source::Target;

#[derive(clap::Args)]
pub struct Args {
    /// A folder, file or archive
    #[arg(value_name = "TARGET", required_unless_present = "path")]
    targets: Vec<String>,
    /// A folder, file or archive on disk, whatever its name looks like
    #[arg(long)]
    path: Vec<String>,
    #[command(flatten)]
    scan: ScanOptions,
    #[command(flatten)]
    source: TargetOptions,
    #[command(flatten)]
    report: ReportOptions,
    /// What gives exit code 1
    #[arg(long, value_enum, value_name = "LEVEL", default_value_t)]
    fail_on: FailOn,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let mut settings = self.scan.settings(Trust::Stranger, None)?;
        self.source.apply(&mut settings);
        let (mut targets, mut failures) = (Vec::new(), Vec::new());
        for name in self.targets.iter().chain(&self.path) {
            match crate::source::open_path(name.as_ref(), &settings.limits) {
                Ok(target) => targets.push(target),
                Err(error) => failures.push(error),
            }
        }
        failures.extend(targets.iter().filter_map(Target::damage));
        let mut scan = Scan::discover(&targets, &settings);
        failures.append(&mut scan.failures);
        let mut status = Status::Passed;
        if !scan.roots.is_empty() {
            let summary = self.report.write(&scan, &settings, |_| {})?;
            if self.fail_on.fails_stranger(&summary) {
                status = Status::Failed;
            }
        } else if failures.is_empty() {
            return Err(Error::new("nothing found to vet"));
        }
        failures.iter().for_each(complain);
        Ok(if failures.is_empty() {
            status
        } else {
            Status::Broken
        })
    }
}

#[derive(clap::Args)]
pub struct UrlArgs {}

impl UrlArgs {
    pub(super) fn run(self) -> Result<Status> {
        Err(Error::new("not built yet"))
    }
}

#[derive(clap::Args)]
pub struct ClawhubArgs {}

impl ClawhubArgs {
    pub(super) fn run(self) -> Result<Status> {
        Err(Error::new("not built yet"))
    }
}
