//! `markdown`: for a pull request or a job summary. The worst packages come first.

pub mod syntax;

use std::fmt::Write as _;
use std::io::{self, Write};

use syntax::{code, fenced, inline, paragraphs};

use super::scorecard::{self, Mark, Rank};
use super::{Paint, Style, Writer, paths, words};
use crate::model::{Capability, Finding, PackageReport, Place, Summary, TOOL, Verdict};
use crate::settings::Trust;
use crate::text::{counted, shorten};

/// GitHub drops a job summary of more than 1 MiB. `--verbose` lifts these limits.
const MAX_BYTES: usize = 1_000_000;
const MAX_INVENTORY_BYTES: usize = 600_000;
const MAX_FINDINGS: usize = 25;
const MAX_CELL_CHARS: usize = 80;

pub(super) struct Markdown<'a> {
    style: Style<'a>,
    rows: Vec<(Rank, String)>,
    sections: Vec<(Rank, String)>,
}

impl<'a> Markdown<'a> {
    pub fn new(style: Style<'a>) -> Self {
        Self {
            style,
            rows: Vec::new(),
            sections: Vec::new(),
        }
    }

    fn section(&self, package: &PackageReport, findings: &[&Finding]) -> String {
        let mut blocks = vec![format!("### {}", code(&package.path))];
        let name = package.name.as_deref().unwrap_or_default();
        let name = code(&shorten(name, MAX_CELL_CHARS));
        blocks.push(format!(
            "{}| {} {name} {}",
            table_head(&["Package"]),
            words::kind(package.kind),
            marks(package)
        ));
        if let Some(flag) = &package.moderation {
            blocks.push(format!("**Flagged by the registry:** {}", inline(flag)));
        }
        if !package.complete {
            blocks.push(format!("**{}**", words::UNREAD));
        }
        let max = self.limit(MAX_FINDINGS);
        blocks.extend(findings.iter().take(max).map(|finding| item(finding)));
        if findings.len() > max {
            blocks.push(left_out(findings.len() - max, "more finding"));
        }
        if self.style.trust == Trust::Stranger || self.style.verbose {
            blocks.push(self.reach(package));
        }
        blocks.extend(self.not_analyzed(package));
        blocks.join("\n\n") + "\n\n"
    }

    fn reach(&self, package: &PackageReport) -> String {
        let groups = words::reach(package);
        if groups.is_empty() {
            return format!("**Reaches:** {}.", words::REACHES_NOTHING);
        }
        let shown = |item: &&Capability| {
            let note = if item.declared { "" } else { " (not declared)" };
            code(&shorten(&item.value, MAX_CELL_CHARS)) + note
        };
        let lines = groups.iter().map(|(group, items)| {
            let items = words::listed(items.iter().map(shown), self.style.max_listed());
            format!("\n- {group}: {items}")
        });
        format!("**Reaches:**\n{}", lines.collect::<String>())
    }

    fn not_analyzed(&self, package: &PackageReport) -> Option<String> {
        let lines: String = words::not_analyzed(package)
            .into_iter()
            .map(|(reason, files)| {
                let files = files.into_iter().map(code);
                let files = words::listed(files, self.style.max_listed());
                format!("\n- {reason}: {files}")
            })
            .collect();
        (!lines.is_empty()).then(|| format!("**Not analysed:**\n{lines}"))
    }

    fn limit(&self, max: usize) -> usize {
        if self.style.verbose { usize::MAX } else { max }
    }
}

impl Writer for Markdown<'_> {
    fn package(&mut self, _: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        let rank = scorecard::rank(package);
        let mut findings = words::worst_first(package);
        findings.retain(|finding| self.style.shows(finding));
        let is_alone = self.style.packages == 1;
        let is_notable = !findings.is_empty() || package.moderation.is_some();
        if is_alone || is_notable || self.style.verbose {
            self.sections.push((rank, self.section(package, &findings)));
        }
        if !is_alone {
            self.rows.push((rank, row(package)));
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let outcome = words::last_line(summary, &self.style, Paint::default());
        let mut page = format!("## {}\n\n{outcome}\n\n", TOOL.name);
        let (inventory_end, end) = (self.limit(MAX_INVENTORY_BYTES), self.limit(MAX_BYTES));
        if !self.rows.is_empty() {
            page += &table_head(&["Package", "Kind", "Description"]);
            let rest = fill(&mut page, &mut self.rows, inventory_end);
            page.push('\n');
            if rest > 0 {
                page += &(left_out(rest, "more package") + "\n\n");
            }
        }
        let rest = fill(&mut page, &mut self.sections, end);
        if rest > 0 {
            page += &left_out(rest, "more section");
        }
        writeln!(out, "{}", page.trim_end())
    }
}

/// Adds the worst entries that fit in `max` bytes, and tells how many did not.
fn fill(page: &mut String, entries: &mut [(Rank, String)], max: usize) -> usize {
    entries.sort_by_key(|&(rank, _)| rank);
    let mut rest = 0;
    for (_, text) in entries {
        match page.len() + text.len() <= max {
            true => page.push_str(text),
            false => rest += 1,
        }
    }
    rest
}

fn left_out(count: usize, noun: &str) -> String {
    format!("`--verbose` shows {}.", counted(count, noun))
}

/// The head of a table with these columns and then the scorecard's.
fn table_head(first: &[&str]) -> String {
    let titles = [first, &scorecard::TITLES].concat();
    let rule = "---|".repeat(titles.len());
    format!("| {} |\n|{rule}\n", titles.join(" | "))
}

fn row(package: &PackageReport) -> String {
    let description = package.description.as_deref().unwrap_or_default();
    let description = description.split_whitespace().collect::<Vec<_>>().join(" ");
    format!(
        "| {} | {} | {} {}\n",
        code(&package.path),
        words::kind(package.kind),
        inline(&shorten(&description, MAX_CELL_CHARS)),
        marks(package)
    )
}

/// The cells that end a row.
fn marks(package: &PackageReport) -> String {
    let cells = scorecard::of(package).map(|Mark { text, tone }| match tone {
        Some(Verdict::Allow) => format!("✅ {text}"),
        Some(Verdict::Warn) => format!("⚠️ {text}"),
        Some(Verdict::Block) => format!("❌ **{text}**"),
        None => text,
    });
    format!("| {} |", cells.join(" | "))
}

/// A finding as a list item.
fn item(finding: &Finding) -> String {
    let spot = |place: &Place| code(&paths::with_position(&place.file, place));
    let mut text = format!("**{}** {}", finding.severity.as_str(), code(&finding.rule));
    if finding.place.file != "." {
        let _ = write!(text, " at {}", spot(&finding.place));
    }
    let _ = write!(text, ": {}", inline(&finding.message));
    let excerpt = finding.place.excerpt.as_ref();
    if let Some(excerpt) = excerpt.filter(|excerpt| !excerpt.text.trim().is_empty()) {
        let _ = write!(text, "\n\n{}", fenced("text", &excerpt.text));
    }
    for (step, number) in finding.related.iter().zip(1..) {
        let gap = if number == 1 { "\n\n" } else { "\n" };
        let (place, message) = (spot(&step.place), inline(&step.message));
        let _ = write!(text, "{gap}{number}. At {place}: {message}");
    }
    if !finding.help.is_empty() {
        let _ = write!(text, "\n\nHelp: {}", paragraphs(&finding.help));
    }
    let lines = text.split('\n').map(|line| match line {
        "" => String::new(),
        line => format!("  {line}"),
    });
    format!("- {}", lines.collect::<Vec<_>>().join("\n").trim_start())
}
