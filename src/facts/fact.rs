//! One thing that a package does, and where the data for it came from.

use std::rc::Rc;

use serde::Deserialize;

use super::tags::Tags;
use crate::package::SourceFile;
use crate::span::Span;

/// Stands for each unknown part of a text.
pub const HOLE: char = '…';

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    /// Starts a program; the target is its name or path. Shell built-ins are left out.
    Run,
    /// Treats text as code; the target is the shell, interpreter or function that does.
    Eval,
    /// Makes a network request; the target is the URL or host.
    Request,
    Read,
    Write,
    Delete,
    /// Reads an environment variable; the target is its name.
    Env,
    /// Installs a package; the target is `manager:name`, with any version after the name.
    Install,
    /// Loads a module whose name is computed, or one that starts processes.
    Import,
    /// Turns a protection off; the target says which.
    Weaken,
}

/// Where the code behind a fact stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Setting {
    /// A file that an interpreter runs.
    Script,
    /// A code fence or inline code in a document.
    Docs,
    /// A script that a package manager or the host runs unasked.
    Lifecycle,
}

/// A kind of data that is worth following.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    /// A response, or what a socket delivers.
    Network,
    /// The content of a credential store, or of another private file.
    Credential,
    /// All environment variables at once.
    Environment,
    /// One environment variable with a secret's name.
    Secret,
    /// Arguments and standard input.
    Input,
    /// A constant that was written in disguise: base64, hex, character codes, escapes.
    Decoded,
    /// What a plugin hook is told of a conversation.
    Conversation,
    /// An address that is used only when the user sets no other.
    #[serde(skip)]
    Fallback,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub file: Rc<SourceFile>,
    pub span: Span,
}

impl Step {
    pub fn overlaps(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.file, &other.file) && self.span.overlaps(other.span)
    }
}

/// Data that reaches a fact.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Source,
    /// The URL, path, variable or encoding.
    pub detail: Rc<str>,
    pub tags: Tags,
    /// Where the data arises, then some of the places that it passes.
    pub steps: Vec<Step>,
    /// Where the path that is read is written, if that is elsewhere.
    pub named_at: Option<Step>,
}

#[derive(Clone, Debug)]
pub struct Fact {
    pub action: Action,
    pub file: Rc<SourceFile>,
    pub span: Span,
    /// The fence or inline code that holds it, which a document may only be quoting.
    pub quote: Option<Span>,
    /// With constants resolved, `~` for the home folder and `…` for each unknown part.
    pub target: String,
    /// The command line, code or written content, as far as it is known.
    pub text: String,
    pub setting: Setting,
    /// The code copes without it: a variable with a default, a program that it looks for first.
    pub optional: bool,
    pub tags: Tags,
    pub origins: Vec<Origin>,
}

impl Fact {
    pub fn origin(&self, source: Source) -> Option<&Origin> {
        self.origins.iter().find(|origin| origin.source == source)
    }
}

impl Action {
    /// What happens to data that reaches such a fact.
    pub fn past_tense(self) -> &'static str {
        match self {
            Self::Run | Self::Eval | Self::Import => "run here",
            Self::Request => "sent here",
            Self::Write => "written here",
            Self::Read | Self::Delete | Self::Env | Self::Install | Self::Weaken => "used here",
        }
    }
}
