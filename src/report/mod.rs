//! Writes reports, one file a format.

mod json;

use std::io::{self, Write};

use crate::catalog::Catalog;
use crate::model::{PackageReport, Summary};
use crate::settings::Trust;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Json,
    Jsonl,
}

pub struct Style<'a> {
    /// An author is shown findings first; someone about to install, the verdict.
    pub trust: Trust,
    pub verbose: bool,
    pub color: bool,
    pub catalog: &'a Catalog,
}

/// Takes packages one at a time, in path order.
pub trait Writer {
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()>;
    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()>;
}

impl Format {
    pub fn writer<'a>(self, _style: Style<'a>) -> Box<dyn Writer + 'a> {
        match self {
            Self::Json => Box::new(json::Json::default()),
            Self::Jsonl => Box::new(json::Lines),
        }
    }
}
