//! The pipeline: targets into packages, each package into a report.

mod capabilities;
pub mod examples;
mod excerpt;
mod filter;
mod finish;
mod mask;
mod suppression;
mod verdict;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use mask::Mask;
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::facts::{Documents, Facts};
use crate::host::{self, HostView};
use crate::model::PackageReport;
use crate::package::{Discovery, Kind, Package, Root, discover};
use crate::rules::{self, Batch, Context, Sibling};
use crate::settings::{Settings, Trust};
use crate::source::Target;

/// Reports are handed on in order after this many packages, which bounds memory.
const PACKAGES_PER_ROUND: usize = 256;
const STACK_BYTES: usize = 32 * 1024 * 1024;

pub struct Scan<'s> {
    settings: &'s Settings,
    pub roots: Vec<Root>,
    /// Targets that could not be opened. They do not stop the others.
    pub failures: Vec<Error>,
}

impl<'s> Scan<'s> {
    pub fn discover(targets: &[Target], settings: &'s Settings) -> Self {
        let is_author = settings.trust == Trust::Author;
        let options = Discovery {
            kind: settings.kind,
            use_vettrignore: is_author || settings.trust_ignore,
            use_gitignore: is_author,
            exhaustive: !is_author,
            excludes: settings.excludes.clone(),
        };
        let (mut roots, mut failures) = (Vec::new(), Vec::new());
        for target in targets {
            match discover(target, &options) {
                Ok(found) => roots.extend(found),
                Err(error) => failures.push(error),
            }
        }
        roots.sort_by(|a, b| a.label.cmp(&b.label));
        if settings.kind.is_none() {
            roots.dedup_by(|a, b| a.label == b.label && a.kind == b.kind);
        }
        Self {
            settings,
            roots,
            failures,
        }
    }

    /// Hands each package's report to `each`, in path order, until it fails.
    pub fn run(&self, mut each: impl FnMut(PackageReport) -> Result<()>) -> Result<()> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = match self.roots.len() {
            0 | 1 => 1,
            packages => self.settings.jobs.unwrap_or_else(cores).clamp(1, packages),
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES)
            .build()
            .map_err(|cause| Error::at("cannot start threads", cause))?;
        let batch = pool.install(|| self.first_pass());
        for round in self.roots.chunks(PACKAGES_PER_ROUND) {
            let scan = |root| guarded(root, || scan_package(root, self.settings, &batch));
            let reports: Vec<_> =
                pool.install(|| round.par_iter().with_max_len(1).map(scan).collect());
            reports.into_iter().try_for_each(&mut each)?;
        }
        Ok(())
    }

    pub fn collect(&self) -> Result<Vec<PackageReport>> {
        let mut reports = Vec::new();
        self.run(|report| {
            reports.push(report);
            Ok(())
        })?;
        Ok(reports)
    }

    fn first_pass(&self) -> Batch {
        if self.roots.len() < 2 {
            return Batch::default();
        }
        let sibling = |root: &Root| {
            let identity =
                catch_unwind(AssertUnwindSafe(|| host::skill::identity(root))).ok()??;
            Some(Sibling {
                label: root.label.clone(),

                identity,
            })
        };
        let skills = self
            .roots
            .par_iter()
            .filter(|root| root.kind == Kind::Skill);
        Batch::new(skills.filter_map(sibling).collect())
    }
}

/// A panic fails its own package and spares the batch.
fn guarded(root: &Root, scan: impl FnOnce() -> PackageReport) -> PackageReport {
    catch_unwind(AssertUnwindSafe(scan)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        finish::crashed(
            root,
            text.or(panic.downcast_ref::<&str>().copied())
                .unwrap_or("unknown cause"),
        )
    })
}

fn scan_package(root: &Root, settings: &Settings, batch: &Batch) -> PackageReport {
    let package = Package::load(root, &settings.limits);
    let documents = Documents::default();
    let host = HostView::of(&package, &settings.host);
    let facts = Facts::of(&package, &documents);
    let cx = Context {
        package: &package,
        documents: &documents,
        host: &host,
        facts: &facts,
        settings,
        batch,
        notes: RefCell::default(),
    };
    rules::check(&cx);
    finish::report(&cx)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Verdict;

    #[test]
    fn a_panic_fails_its_package_and_quotes_none_of_it() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("SKILL.md"), "# Notes").unwrap();
        let settings = Settings::default();
        let scan = Scan::discover(&[Target::local(folder.path()).unwrap()], &settings);
        let report = guarded(&scan.roots[0], || panic!("bad index in `private text`"));
        assert_eq!((report.verdict, report.complete), (Verdict::Block, false));
        assert_eq!(report.findings[0].rule, "scan/internal-error");
        assert!(!report.findings[0].message.contains("private"));
    }
}
