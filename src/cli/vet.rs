//! `skill-vet vet`, and its other spellings.

use std::path::PathBuf;

use super::options::ScanOptions;
use super::output::{FailOn, ReportOptions};
use super::targets::TargetOptions;
use super::{Status, complain, installed};
use crate::error::{Error, Result};
use crate::model::PackageReport;
use crate::scan::Scan;
use crate::settings::Settings;
use crate::source::installed::Installed;
use crate::source::{Locator, Target};

#[derive(clap::Args)]
pub struct Args {
    /// A folder, file or archive; an HTTPS or git URL; npm:NAME[@VERSION]; clawhub:[OWNER/]SLUG[@VERSION]
    #[arg(value_name = "TARGET", required_unless_present_any = ["path", "installed"])]
    targets: Vec<PathBuf>,
    /// A folder, file or archive on disk, whatever its name looks like
    #[arg(long)]
    path: Vec<PathBuf>,
    /// Vet every skill and plugin that OpenClaw has installed
    #[arg(long, conflicts_with = "kind")]
    installed: bool,
    /// The branch, tag or commit of a git target
    #[arg(long = "ref", value_name = "REF", requires = "targets")]
    revision: Option<String>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub struct UrlArgs {
    /// An archive, a SKILL.md or a git repository
    #[arg(long)]
    url: String,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub struct ClawhubArgs {
    /// The skill, as [OWNER/]SLUG[@VERSION]
    #[arg(long, value_name = "SLUG")]
    skill: String,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// What gives exit code 1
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
        let Options { source, scan, .. } = &self.options;
        let settings = source.settings(scan)?;
        let open = |path: &PathBuf, may_be_remote: bool| {
            let locate = |text: &str| {
                let locator = match may_be_remote && path.to_str().is_some() {
                    true => Locator::parse(text)?,
                    false => Locator::Path(path.clone()),
                };
                match &self.revision {
                    Some(revision) if may_be_remote => locator.at_revision(revision),
                    _ => Ok(locator),
                }
            };
            source.open(&path.to_string_lossy(), locate, &settings)
        };
        let mut opened: Vec<_> = self
            .targets
            .iter()
            .map(|target| open(target, true))
            .collect();
        opened.extend(self.path.iter().map(|path| open(path, false)));
        let mut failures = Vec::new();
        let installed = match self.installed {
            true => installed::find(&settings, &mut failures)?,
            false => Vec::new(),
        };
        opened.extend(failures.into_iter().map(Err));
        self.options.vet(opened, &installed, &settings)
    }
}

impl UrlArgs {
    pub(super) fn run(self) -> Result<Status> {
        self.options.vet_one(&self.url, Locator::parse_url)
    }
}

impl ClawhubArgs {
    pub(super) fn run(self) -> Result<Status> {
        let spec = self.skill.strip_prefix("clawhub:").unwrap_or(&self.skill);
        self.options
            .vet_one(&format!("clawhub:{spec}"), Locator::parse)
    }
}

impl Options {
    fn vet_one(&self, text: &str, locate: fn(&str) -> Result<Locator>) -> Result<Status> {
        let settings = self.source.settings(&self.scan)?;
        let opened = self.source.open(text, locate, &settings);
        self.vet(vec![opened], &[], &settings)
    }

    /// A target that could not be opened stops no other, and makes the exit code 2.
    fn vet(
        &self,
        opened: Vec<Result<Target>>,
        installed: &[Installed],
        settings: &Settings,
    ) -> Result<Status> {
        let (mut targets, mut failures) = (Vec::new(), Vec::new());
        for target in opened {
            match target {
                Ok(target) => targets.push(target),
                Err(error) => failures.push(error),
            }
        }
        let named = targets.len();
        failures.extend(targets.iter().filter_map(Target::damage));
        targets.extend(installed.iter().map(|item| item.target.clone()));
        let mut scan = Scan::discover(&targets, settings);
        if scan.failures.is_empty() {
            let empty = targets[..named]
                .iter()
                .filter(|target| !has_packages(&scan, target));
            failures.extend(empty.map(|target| Error::at(&target.label, "nothing found to vet")));
        }
        failures.append(&mut scan.failures);

        let status = match scan.roots.is_empty() {
            true if failures.is_empty() => Err(Error::new("nothing found to vet")),
            true => Ok(Status::Broken),
            false => self.write(&scan, &targets, installed, settings),
        };
        failures.iter().for_each(complain);
        Ok(status?.max(if failures.is_empty() {
            Status::Passed
        } else {
            Status::Broken
        }))
    }

    fn write(
        &self,
        scan: &Scan,
        targets: &[Target],
        installed: &[Installed],
        settings: &Settings,
    ) -> Result<Status> {
        let flagged: Vec<_> = targets
            .iter()
            .filter(|target| target.moderation.is_some())
            .collect();
        let amend = |package: &mut PackageReport| {
            let own = flagged.iter().find(|target| target.holds(&package.path));
            package.moderation = own.and_then(|target| target.moderation.clone());
        };
        let summary = if installed.is_empty() {
            self.report.write(scan, settings, amend)?
        } else {
            let mut packages = scan.collect()?;
            packages.iter_mut().for_each(amend);
            installed::mark_shadowed(&mut packages, installed);
            self.report.write_collected(&packages, settings)?
        };
        Ok(match self.fail_on.fails_stranger(&summary) {
            true => Status::Failed,
            false => Status::Passed,
        })
    }
}

fn has_packages(scan: &Scan, target: &Target) -> bool {
    let start = target.label.trim_end_matches('/');
    let first = scan
        .roots
        .partition_point(|root| root.label.as_str() < start);
    let mut near = scan.roots[first..]
        .iter()
        .take_while(|root| root.label.starts_with(start));
    // A manifest that is named with `--kind plugin` stands for its folder, under the folder's label.
    near.any(|root| target.holds(&root.label)) || target.path.is_file()
}
