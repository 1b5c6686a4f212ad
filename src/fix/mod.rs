//! Applies the fixes that findings carry.
//!
//! Fixes are tried in memory, scanning again after each round, until none is left. Only then is
//! anything written, so `--diff` shows exactly what `--fix` does.

mod commit;
mod diff;
mod draft;
mod splice;

use std::collections::HashSet;

pub use draft::Draft;

use crate::error::Result;
use crate::model::{Fix, PackageReport};
use crate::package::Root;
use crate::scan::Scan;
use crate::settings::Settings;

/// Fixes at one place take a round each.
const MAX_ROUNDS: usize = 200;

/// The fixed form of each package that has something to fix, in the order of `roots`.
pub fn plan(roots: &[Root], settings: &Settings, take_unsafe: bool) -> Result<Vec<Draft>> {
    let mut seen = HashSet::new();
    let distinct = roots
        .iter()
        .filter(|root| seen.insert((&root.folder, &root.file)));
    let mut drafts: Vec<_> = distinct.map(|root| Draft::new(root.clone())).collect();
    for _ in 0..MAX_ROUNDS {
        let mut open: Vec<_> = drafts.iter_mut().filter(|draft| draft.is_open).collect();
        if open.is_empty() {
            break;
        }
        let mut scan = Scan::discover(&[], settings);
        scan.roots = open.iter().map(|draft| draft.as_root()).collect();
        let mut open = open.iter_mut();
        scan.run(|report| {
            if let Some(draft) = open.next() {
                draft.advance(
                    &report,
                    &fixes(&report, take_unsafe),
                    settings.limits.file_bytes,
                );
            }
            Ok(())
        })?;
        drafts.retain(|draft| draft.is_open || draft.is_changed() || !draft.refusals.is_empty());
    }
    for draft in drafts.iter_mut().filter(|draft| draft.is_open) {
        draft.abandon("its fixes keep leading to more");
    }
    Ok(drafts)
}

/// Each fix with its rule. Safe ones come first, so that they win an overlap.
fn fixes(report: &PackageReport, take_unsafe: bool) -> Vec<(&str, &Fix)> {
    let findings = report.findings.iter();
    let mut fixes: Vec<_> = findings
        .filter_map(|finding| Some((finding.rule.as_str(), finding.fix.as_ref()?)))
        .filter(|(_, fix)| fix.safe || take_unsafe)
        .collect();
    fixes.sort_by_key(|(_, fix)| !fix.safe);
    fixes
}
