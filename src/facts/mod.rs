//! Code and prose in one vocabulary: what runs, fetches, sends, reads and writes, and what flows where.

mod documents;
mod fact;
pub mod prose;

pub use documents::Documents;
pub use fact::{Action, Fact, Setting};

use crate::package::{Language, Package};

#[derive(Default)]
pub struct Facts {
    pub all: Vec<Fact>,
}

impl Facts {
    pub fn of(_package: &Package, _documents: &Documents) -> Self {
        Self::default()
    }

    /// The facts of text that is in no file as such, like decoded hidden text.
    pub fn of_snippet(_text: &str, _language: Language) -> Self {
        Self::default()
    }

    pub fn with(&self, action: Action) -> impl Iterator<Item = &Fact> {
        self.all.iter().filter(move |fact| fact.action == action)
    }
}
