//! Code and prose in one vocabulary: what runs, fetches, sends, reads and writes, and what flows where.

pub mod address;
mod carriers;
mod documents;
mod fact;
mod flow;
mod ir;
mod lang;
pub mod paths;
pub mod prose;
mod shortcuts;
mod tags;

use std::rc::Rc;

pub use documents::Documents;
pub use fact::{Action, Fact, HOLE, Origin, Setting, Source};
pub use tags::{Tag, Tags};

use self::flow::{Machine, Unit};
use crate::package::{Language, Package, SourceFile};

#[derive(Default)]
pub struct Facts {
    pub all: Vec<Fact>,
    pub unread: Vec<Unread>,
}

/// A file with code that a limit left unread.
pub struct Unread {
    pub file: String,
    pub reason: &'static str,
}

impl Facts {
    pub fn of(package: &Package, documents: &Documents) -> Self {
        let mut machine = Machine::new(Some(package));
        carriers::walk(&mut machine, package, documents);
        machine.finish()
    }

    /// The facts of text that is in no file as such, like decoded hidden text.
    pub fn of_snippet(text: &str, language: Language) -> Self {
        let file = Rc::new(SourceFile::new(
            String::new(),
            text.as_bytes().to_vec(),
            text.len() as u64,
        ));
        let mut machine = Machine::new(None);
        machine.snippet(Unit::new(&file, language, Setting::Docs), &file.text);
        machine.finish()
    }

    pub fn with(&self, action: Action) -> impl Iterator<Item = &Fact> {
        self.all.iter().filter(move |fact| fact.action == action)
    }
}
