//! What a rule can see, and where it puts what it finds.

use std::cell::RefCell;

use super::{Batch, Finding};
use crate::facts::{Documents, Facts};
use crate::host::HostView;
use crate::package::Package;
use crate::settings::Settings;

pub struct Context<'a> {
    pub package: &'a Package<'a>,
    pub documents: &'a Documents,
    pub host: &'a HostView,
    pub facts: &'a Facts,
    pub settings: &'a Settings,
    pub batch: &'a Batch,
    pub notes: RefCell<Notes>,
}

/// Everything that the rules have said about a package so far.
#[derive(Default)]
pub struct Notes {
    pub findings: Vec<Finding>,
    /// Values that no output may show.
    pub secrets: Vec<String>,
    pub uploads: Option<Vec<String>>,
    pub trigger_grade: Option<String>,
}

impl Context<'_> {
    pub fn report(&self, finding: Finding) {
        self.notes.borrow_mut().findings.push(finding);
    }

    /// Masks `secret` in every message, excerpt and field of this package's report.
    pub fn mask(&self, secret: &str) {
        self.notes.borrow_mut().secrets.push(secret.to_owned());
    }

    /// Findings of a disabled rule are dropped anyway; ask only to save costly work.
    pub fn is_enabled(&self, rule: &str) -> bool {
        self.settings
            .catalog
            .get(rule)
            .is_some_and(|rule| self.settings.is_enabled(rule))
    }
}
