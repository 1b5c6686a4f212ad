//! The flags that every scanning command shares.

use std::path::Path;

use crate::error::Result;
use crate::package::Kind;
use crate::settings::{Settings, Trust};

#[derive(clap::Args, Default)]
pub struct ScanOptions {
    /// Take each path as exactly one package of this kind
    #[arg(long)]
    kind: Option<Kind>,
    /// Packages to scan at once [default: one a core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Turn on these rules or groups
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    select: Vec<String>,
}

impl ScanOptions {
    /// `start` is where an author's settings file is looked for.
    pub fn settings(&self, trust: Trust, _start: Option<&Path>) -> Result<Settings> {
        Ok(Settings {
            trust,
            kind: self.kind,
            jobs: self.jobs,
            select: self.select.clone(),
            ..Settings::default()
        })
    }
}
