//! What `diff` prints, as text or JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::text::write_finding;
use super::{Paint, json, paths, words};
use crate::change::{Change, Difference};
use crate::model::{Capabilities, Finding, PackageReport, SCHEMA_VERSION, Severity, Summary, TOOL};
use crate::text::{counted, escape, shorten};

const MAX_VALUE_CHARS: usize = 120;

#[derive(Serialize)]
struct Entry<'a> {
    old: Option<serde_json::Value>,
    new: Option<serde_json::Value>,
    identical: bool,
    findings: &'a Difference<Vec<&'a Finding>>,
    capabilities: &'a Difference<Capabilities>,
}

fn entry<'a>(change: &'a Change) -> Entry<'a> {
    let side = |package: &PackageReport| {
        json!({
            "path": package.path,
            "kind": package.kind,
            "name": package.name,
            "loads": package.loads,
            "verdict": package.verdict,
            "riskScore": package.risk_score,
            "sha256": package.sha256,
            "complete": package.complete,
            "moderation": package.moderation,
        })
    };
    Entry {
        old: change.old.map(side),
        new: change.new.map(side),
        identical: change.is_identical(),
        findings: &change.findings,
        capabilities: &change.capabilities,
    }
}

pub fn write_json(out: &mut dyn Write, changes: &[Change], brought: &Summary) -> io::Result<()> {
    let report = json!({
        "schemaVersion": SCHEMA_VERSION,
        "tool": TOOL,
        "packages": changes.iter().map(entry).collect::<Vec<_>>(),
        "summary": brought,
    });
    json::write_pretty(out, &report)
}

pub fn write_lines(out: &mut dyn Write, changes: &[Change]) -> io::Result<()> {
    changes
        .iter()
        .try_for_each(|change| json::write_line(out, &entry(change)))
}

pub struct Text {
    pub paint: Paint,
    pub verbose: bool,
}

impl Text {
    pub fn write(
        &self,
        out: &mut dyn Write,
        changes: &[Change],
        brought: &Summary,
    ) -> io::Result<()> {
        for change in changes
            .iter()
            .filter(|change| changes.len() == 1 || self.is_notable(change))
        {
            self.write_title(out, change)?;
            self.write_capabilities(out, change)?;
            self.write_findings(out, change)?;
        }
        if changes.iter().all(Change::is_identical) && brought.incomplete == 0 {
            return writeln!(out, "The two versions are identical.");
        }
        let groups = changes
            .iter()
            .flat_map(|change| change.capabilities.new.groups());
        let capabilities = match groups.map(|(_, items)| items.len()).sum() {
            1 => "1 new capability".to_owned(),
            count => format!("{count} new capabilities"),
        };
        let findings = match brought.errors + brought.warnings + brought.infos {
            0 => "no new findings".to_owned(),
            count => format!(
                "{} ({})",
                counted(count, "new finding"),
                words::finding_counts(brought)
            ),
        };
        writeln!(out, "The update brings {capabilities} and {findings}.")?;
        if brought.block > 0 {
            let advice = "Do not update: a new finding blocks it.";
            writeln!(out, "{}", self.paint.severity(Severity::Error, advice))?;
        }
        Ok(())
    }

    fn is_notable(&self, change: &Change) -> bool {
        self.verbose || !change.is_identical() || change.new.is_some_and(|new| !new.complete)
    }

    fn write_title(&self, out: &mut dyn Write, change: &Change) -> io::Result<()> {
        let paint = self.paint;
        let side = |package: Option<&PackageReport>| match package {
            Some(package) => {
                let verdict =
                    paint.verdict(package.verdict, package.verdict.as_str().to_uppercase());
                format!("{} ({verdict})", paint.bold(escape(&package.path)))
            }
            None => paint.dim("nothing"),
        };
        writeln!(out, "{} -> {}", side(change.old), side(change.new))?;
        if let Some(new) = change.new {
            if let Some(flag) = &new.moderation {
                let title = paint.severity(Severity::Error, "Flagged by the registry:");
                writeln!(out, "  {title} {}", escape(flag))?;
            }
            if !new.complete {
                writeln!(
                    out,
                    "  {}",
                    paint.severity(Severity::Warning, words::UNREAD)
                )?;
            }
        }
        writeln!(out)
    }

    fn write_capabilities(&self, out: &mut dyn Write, change: &Change) -> io::Result<()> {
        let Difference { new, gone } = &change.capabilities;
        for (title, sign, capabilities) in [
            ("Now reaches:", '+', new),
            ("No longer reaches:", '-', gone),
        ] {
            let groups = capabilities.groups();
            if groups.iter().all(|(_, items)| items.is_empty()) {
                continue;
            }
            writeln!(out, "{}", self.paint.bold(title))?;
            for (group, items) in groups {
                for item in items {
                    let value = shorten(&item.value, MAX_VALUE_CHARS);
                    let place = self
                        .paint
                        .dim(format!("({}:{})", escape(&item.file), item.line));
                    writeln!(out, "  {sign} {group:9}{} {place}", escape(&value))?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_findings(&self, out: &mut dyn Write, change: &Change) -> io::Result<()> {
        let is_shown = |finding: &&Finding| self.verbose || finding.severity > Severity::Info;
        if let Some(brought) = change.brought() {
            for (index, finding) in words::worst_first(&brought)
                .into_iter()
                .filter(is_shown)
                .enumerate()
            {
                if index == 0 {
                    writeln!(out, "{}\n", self.paint.bold("New findings:"))?;
                }
                write_finding(out, &brought, finding, self.paint)?;
            }
        }
        let gone: Vec<_> = change
            .findings
            .gone
            .iter()
            .copied()
            .filter(is_shown)
            .collect();
        if gone.is_empty() {
            return Ok(());
        }
        writeln!(out, "{}", self.paint.bold("Findings that are gone:"))?;
        for finding in gone {
            let place = paths::with_position(&escape(&finding.place.file), &finding.place);
            let place = self.paint.dim(format!("({place})"));
            writeln!(
                out,
                "  - {}: {} {place}",
                escape(&finding.rule),
                finding.message
            )?;
        }
        writeln!(out)
    }
}
