//! `skill-vet check`.

mod containing;
mod fixing;
mod job;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use job::{Job, Jobs};

use super::Status;
use super::options::ScanOptions;
use super::output::{FailOn, ReportOptions};
use crate::catalog::CRASH_RULE;
use crate::error::{Error, Result};
use crate::model::{PackageReport, Summary};
use crate::settings::{Baseline, Settings, Trust};
use crate::text::{counted, escape};

const BASELINES: &str = "Baselines";

#[derive(clap::Args)]
pub struct Args {
    /// Packages, or folders that hold them
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Take the paths as changed files, and check the packages that hold them
    #[arg(long, conflicts_with = "kind")]
    containing: bool,
    /// The least finding that gives exit code 1
    #[arg(long, value_enum, value_name = "LEVEL", default_value_t)]
    fail_on: FailOn,
    #[command(flatten)]
    report: ReportOptions,
    #[command(flatten)]
    scan: ScanOptions,
    #[command(flatten)]
    fixing: fixing::Options,
    /// Report only the findings that this baseline does not hold
    #[arg(long, value_name = "FILE", help_heading = BASELINES)]
    baseline: Option<PathBuf>,
    /// Accept today's findings: record them in this baseline, and pass
    #[arg(long, value_name = "FILE", conflicts_with = "diff", help_heading = BASELINES)]
    write_baseline: Option<PathBuf>,
    /// Do not use the baseline that the settings name
    #[arg(long, conflicts_with = "baseline", help_heading = BASELINES)]
    no_baseline: bool,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let mut jobs = Jobs::find(&self.paths, self.containing, &self.scan)?;
        for job in &mut jobs.all {
            self.attach_baseline(&mut job.settings)?;
        }
        let needs_disk = self.fixing.fix || self.fixing.diff || self.write_baseline.is_some();
        if let Some(root) = jobs
            .all
            .iter()
            .find_map(Job::unpacked)
            .filter(|_| needs_disk)
        {
            return Err(Error::at(
                &root.label,
                "an archive cannot be fixed or baselined; unpack it first",
            ));
        }
        let mut status = match jobs.is_whole {
            true => Status::Passed,
            false => Status::Broken,
        };
        if self.fixing.diff {
            return Ok(status.max(self.fixing.preview(&jobs.all, &self.report.destination)?));
        }
        let recording = self.write_baseline.as_deref();
        let recording = recording
            .map(|path| Ok((path, Baseline::read_or_start(path)?)))
            .transpose()?;
        if self.fixing.fix {
            status = status.max(self.fixing.apply(&jobs.all)?);
        }
        Ok(status.max(match recording {
            Some((path, baseline)) => self.record(&jobs.all, baseline, path)?,
            None => self.judge(&jobs.all)?,
        }))
    }

    fn attach_baseline(&self, settings: &mut Settings) -> Result<()> {
        let is_writing = self.write_baseline.is_some();
        let path = self.baseline.as_ref().or(settings.baseline_path.as_ref());
        if let Some(path) = path.filter(|_| !is_writing && !self.no_baseline) {
            if !path.exists() {
                return Err(Error::at(
                    path.display(),
                    "there is no such baseline; `check --write-baseline FILE` makes one",
                ));
            }
            settings.baseline = Some(Arc::new(Baseline::read(path)?));
        }
        // A new finding must not hide behind the limit that old ones have used up.
        if is_writing || settings.baseline.is_some() {
            settings.limits.package_findings = usize::MAX;
        }
        Ok(())
    }

    fn judge(&self, jobs: &[Job]) -> Result<Status> {
        let summary = self.write_report(jobs, |_| {})?;
        for job in jobs {
            let Some(baseline) = &job.settings.baseline else {
                continue;
            };
            let hidden = counted(baseline.met(), "finding");
            note(&match baseline.stale(job.coverage()) {
                0 => format!("The baseline hides {hidden}."),
                stale => format!(
                    "The baseline hides {hidden}, and holds {stale} now gone; --write-baseline drops them."
                ),
            });
        }
        Ok(match self.fail_on.fails_author(&summary) {
            true => Status::Failed,
            false => Status::Passed,
        })
    }

    fn record(&self, jobs: &[Job], mut baseline: Baseline, path: &Path) -> Result<Status> {
        let mut crashed = None;
        self.write_report(jobs, |package| {
            for finding in &package.findings {
                if finding.rule == CRASH_RULE {
                    crashed = Some(package.path.clone());
                } else if let Some(folder) = &package.folder {
                    baseline.add(folder, finding);
                }
            }
        })?;
        // Its entries went unmet, and would be dropped as if they were mended.
        if let Some(package) = crashed {
            return Err(Error::at(
                package,
                "it could not be checked, so the baseline was left as it was",
            ));
        }
        let coverages: Vec<_> = jobs.iter().map(Job::coverage).collect();
        baseline.write(|file, rule| coverages.iter().any(|covers| covers(file, rule)))?;
        note(&format!(
            "Recorded {} in {}.",
            counted(baseline.met(), "finding"),
            path.display()
        ));
        Ok(Status::Passed)
    }

    /// One report for all the jobs. It streams when there is only one.
    fn write_report(
        &self,
        jobs: &[Job],
        mut each: impl FnMut(&mut PackageReport),
    ) -> Result<Summary> {
        if let [job] = jobs {
            return self.report.write(&job.scan(), &job.settings, each);
        }
        let mut shown = Settings {
            trust: Trust::Author,
            ..Settings::default()
        };
        let mut packages = Vec::new();
        for job in jobs {
            packages.extend(job.scan().collect()?);
            for rule in &job.settings.catalog.custom {
                if shown.catalog.get(&rule.id).is_none() {
                    shown.catalog.custom.push(rule.clone());
                }
            }
        }
        packages.sort_by(|a, b| a.path.cmp(&b.path));
        packages.iter_mut().for_each(&mut each);
        self.report.write_collected(&packages, &shown)
    }
}

/// Tells the user on stderr what was done, beside the report.
fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", escape(text));
}
