//! `skill-vet vet`.

use std::path::PathBuf;

use super::Status;
use super::options::ScanOptions;
use super::output::ReportOptions;
use crate::error::{Error, Result};
use crate::scan::Scan;
use crate::settings::Trust;
use crate::source::Target;

#[derive(clap::Args)]
pub struct Args {
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    scan: ScanOptions,
    #[command(flatten)]
    report: ReportOptions,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let settings = self
            .scan
            .settings(Trust::Stranger, self.paths.first().map(PathBuf::as_path))?;
        let targets = self
            .paths
            .iter()
            .map(|path| Target::local(path))
            .collect::<Result<Vec<_>>>()?;
        let scan = Scan::discover(&targets, &settings);
        if scan.roots.is_empty() {
            return Err(Error::new("nothing found to check"));
        }
        let summary = self.report.write(&scan, &settings, |_| {})?;
        Ok(if summary.block + summary.incomplete > 0 {
            Status::Failed
        } else {
            Status::Passed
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
