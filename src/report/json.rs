//! `json` and `jsonl`.

use std::io::{self, Write};

use super::Writer;
use crate::model::{PackageReport, SCHEMA_VERSION, Summary, TOOL};

#[derive(Default)]
pub struct Json {
    packages: Vec<PackageReport>,
}

impl Writer for Json {
    fn package(&mut self, _: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        self.packages.push(package.clone());
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let report = serde_json::json!({"schemaVersion": SCHEMA_VERSION, "tool": TOOL, "packages": self.packages, "summary": summary});
        writeln!(out, "{report:#}")
    }
}

pub struct Lines;

impl Writer for Lines {
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        serde_json::to_writer(&mut *out, package)?;
        writeln!(out)
    }

    fn finish(&mut self, _: &mut dyn Write, _: &Summary) -> io::Result<()> {
        Ok(())
    }
}
