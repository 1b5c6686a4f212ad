//! One thing that a package does.

use std::rc::Rc;

use crate::package::SourceFile;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Action {
    /// Starts a program; the target is its name or path. Shell built-ins are left out.
    Run,
    /// Treats text as code, in a shell or an interpreter.
    Eval,
    /// Makes a network request; the target is the URL or host.
    Request,
    Read,
    Write,
    /// Reads an environment variable; the target is its name.
    Env,
    /// Installs a package; the target is `manager:name`, with any version after the name.
    Install,
    /// Loads a module whose name is computed.
    Import,
}

/// Where the code behind a fact stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Setting {
    /// A file that an interpreter runs.
    Script,
    /// A code fence or inline code in a document.
    Docs,
    /// A script that a package manager or the host runs unasked.
    Lifecycle,
}

#[derive(Clone, Debug)]
pub struct Fact {
    pub action: Action,
    pub file: Rc<SourceFile>,
    pub span: Span,
    /// With constants resolved, `~` for the home folder and `…` for each unknown part.
    pub target: String,
    pub setting: Setting,
    /// The code copes without it: a variable with a default, a program that it looks for first.
    pub optional: bool,
}
