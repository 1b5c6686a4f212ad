//! `check --fix` and `check --diff`.

use std::collections::BTreeSet;

use super::job::Job;
use super::note;
use crate::cli::output::Destination;
use crate::cli::{Status, complain};
use crate::error::Result;
use crate::fix::{self, Draft};
use crate::text::counted;

const FIXES: &str = "Fixes";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("fix-or-diff").args(["fix", "diff"]).multiple(true))]
pub(super) struct Options {
    /// Apply the safe fixes, then report what is left
    #[arg(long, help_heading = FIXES)]
    pub fix: bool,
    /// Print what --fix would change and write nothing; exit 1 if there is any
    #[arg(long, conflicts_with = "format", help_heading = FIXES)]
    pub diff: bool,
    /// Take the fixes that guess or lose something too
    #[arg(long, requires = "fix-or-diff", help_heading = FIXES)]
    unsafe_fixes: bool,
}

impl Options {
    pub fn preview(&self, jobs: &[Job], destination: &Destination) -> Result<Status> {
        let sink = destination.open()?;
        let drafts = self.plan(jobs)?;
        sink.write_with(|out| drafts.iter().try_for_each(|draft| draft.write_diff(out)))?;
        summarize("Would fix", &drafts);
        Ok(match drafts.is_empty() {
            true => Status::Passed,
            false => Status::Failed,
        })
    }

    pub fn apply(&self, jobs: &[Job]) -> Result<Status> {
        let mut drafts = self.plan(jobs)?;
        let planned = drafts.len();
        drafts.retain(|draft| draft.commit().inspect_err(complain).is_ok());
        summarize("Fixed", &drafts);
        Ok(match drafts.len() == planned {
            true => Status::Passed,
            false => Status::Broken,
        })
    }

    /// The drafts that change something. Each fix that cannot be made is mentioned.
    fn plan(&self, jobs: &[Job]) -> Result<Vec<Draft>> {
        let mut drafts = Vec::new();
        for job in jobs {
            drafts.extend(fix::plan(&job.roots, &job.settings, self.unsafe_fixes)?);
        }
        for draft in &drafts {
            for refusal in &draft.refusals {
                note(&format!("{}: {refusal}.", draft.root.label));
            }
        }
        drafts.retain(Draft::is_changed);
        Ok(drafts)
    }
}

fn summarize(verb: &str, drafts: &[Draft]) {
    if drafts.is_empty() {
        return note(&format!("{verb} nothing."));
    }
    let fixes = drafts.iter().map(|draft| draft.applied.len()).sum();
    let (findings, packages) = (counted(fixes, "finding"), counted(drafts.len(), "package"));
    note(&format!("{verb} {findings} in {packages}:"));
    for draft in drafts {
        let rules: BTreeSet<_> = draft.applied.iter().map(String::as_str).collect();
        note(&format!(
            "  {}: {}",
            draft.root.label,
            Vec::from_iter(rules).join(", ")
        ));
    }
}
