//! What `vet` prints: each package's verdict and its reasons, then what the package reaches.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{file_list, write_finding};
use crate::model::{Capability, Category, Finding, PackageReport, Severity, Summary, Verdict};
use crate::report::{Style, Writer, paths, words};
use crate::text::{counted, escape, shorten};

/// With more packages than this, each gets a few lines, and an allowed one none.
const MAX_IN_FULL: usize = 10;
const MAX_BRIEF_REASONS: usize = 4;
/// A package's further findings of one rule are only counted.
const MAX_FRAMES_OF_A_RULE: usize = 3;
const MAX_VALUE_CHARS: usize = 80;

pub(super) struct Stranger<'a> {
    style: Style<'a>,
    is_brief: bool,
    blocked: Vec<String>,
}

impl<'a> Stranger<'a> {
    pub fn new(style: Style<'a>) -> Self {
        Self {
            style,
            is_brief: style.packages > MAX_IN_FULL && !style.verbose,
            blocked: Vec::new(),
        }
    }

    fn write_verdict(&self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        let paint = self.style.paint;
        let verdict = format!("{:5}", package.verdict.as_str().to_uppercase());
        let mut facts = vec![match &package.name {
            Some(name) => {
                let name = shorten(name, MAX_VALUE_CHARS);
                format!("{} \"{}\"", words::kind(package.kind), escape(&name))
            }
            None => words::kind(package.kind).to_owned(),
        }];
        facts.push(format!("risk {}", package.risk_score));
        facts.extend(words::refusal(package).map(str::to_owned));
        writeln!(
            out,
            "{} {} {}",
            paint.verdict(package.verdict, verdict),
            paint.bold(escape(&package.path)),
            paint.dim(format!("({})", facts.join(", ")))
        )?;
        if let Some(flag) = &package.moderation {
            let title = paint.severity(Severity::Error, "Flagged by the registry:");
            writeln!(out, "  {title} {}", escape(flag))?;
        }
        for winner in &package.shadowed_by {
            let title = paint.bold("Shadowed by the copy that wins:");
            writeln!(out, "  {title} {}", escape(winner))?;
        }
        if !package.complete {
            writeln!(
                out,
                "  {}",
                paint.severity(Severity::Warning, words::UNREAD)
            )?;
        }
        Ok(())
    }

    /// One line for each rule behind the verdict.
    fn write_reasons(&self, out: &mut dyn Write, findings: &[&Finding]) -> io::Result<()> {
        let paint = self.style.paint;
        let is_reason = |finding: &&&Finding| {
            finding.category == Category::Security && finding.severity > Severity::Info
        };
        let mut reasons: Vec<(&Finding, usize)> = Vec::new();
        for finding in findings.iter().filter(is_reason) {
            match reasons
                .iter_mut()
                .find(|(first, _)| first.rule == finding.rule)
            {
                Some((_, others)) => *others += 1,
                None => reasons.push((finding, 0)),
            }
        }
        let max = if self.is_brief {
            MAX_BRIEF_REASONS
        } else {
            usize::MAX
        };
        for &(finding, others) in reasons.iter().take(max) {
            let mut place = match &*finding.place.file {
                "." => "the package".to_owned(),
                file => paths::with_position(&escape(file), &finding.place),
            };
            if others > 0 {
                place += &format!(" and {others} more");
            }
            let rule = paint.severity(finding.severity, escape(&finding.rule));
            let message = shorten(&finding.message, 200);
            writeln!(
                out,
                "  {rule}: {message} {}",
                paint.dim(format!("({place})"))
            )?;
        }
        match reasons.len().saturating_sub(max) {
            0 => Ok(()),
            rest => writeln!(out, "  and {}", counted(rest, "more reason")),
        }
    }

    fn write_findings(
        &self,
        out: &mut dyn Write,
        package: &PackageReport,
        findings: &[&Finding],
    ) -> io::Result<()> {
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for finding in findings.iter().filter(|finding| self.style.shows(finding)) {
            let count = counts.entry(&finding.rule).or_default();
            *count += 1;
            if self.style.verbose || *count <= MAX_FRAMES_OF_A_RULE {
                write_finding(out, package, finding, self.style.paint)?;
            }
        }
        counts.retain(|_, count| !self.style.verbose && *count > MAX_FRAMES_OF_A_RULE);
        if counts.is_empty() {
            return Ok(());
        }
        let rest = counts.iter().map(|(rule, count)| {
            format!("{} more of {}", count - MAX_FRAMES_OF_A_RULE, escape(rule))
        });
        writeln!(
            out,
            "--verbose shows {}.\n",
            words::listed(rest, usize::MAX)
        )
    }

    fn write_reach(&self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        let paint = self.style.paint;
        let groups = words::reach(package);
        if groups.is_empty() {
            return writeln!(out, "{} {}", paint.bold("Reaches:"), words::REACHES_NOTHING);
        }
        let mut all = groups.iter().flat_map(|(_, items)| items);
        let legend = match all.all(|item| item.declared) {
            true => String::new(),
            false => paint.dim(" (* not declared)"),
        };
        writeln!(out, "{}{legend}", paint.bold("Reaches:"))?;
        let shown = |item: &Capability| {
            let value = escape(&shorten(&item.value, MAX_VALUE_CHARS)).into_owned();
            match item.declared {
                true => format!(" {value}"),
                false => paint.severity(Severity::Warning, format!("*{value}")),
            }
        };
        for (group, items) in groups {
            if !self.style.verbose {
                let values = items.iter().map(|item| shown(item).trim_start().to_owned());
                writeln!(
                    out,
                    "  {group:9}{}",
                    words::listed(values, self.style.max_listed())
                )?;
                continue;
            }
            for (index, item) in items.iter().enumerate() {
                let title = if index == 0 { group } else { "" };
                let place = paint.dim(format!("({}:{})", escape(&item.file), item.line));
                writeln!(out, "  {title:9}{} {place}", shown(item))?;
            }
        }
        Ok(())
    }

    fn write_not_analyzed(&self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        let by_reason = words::not_analyzed(package);
        if !by_reason.is_empty() {
            writeln!(out, "{}", self.style.paint.bold("Not analysed:"))?;
        }
        for (reason, files) in by_reason {
            writeln!(out, "  {reason}: {}", file_list(&files, &self.style))?;
        }
        Ok(())
    }
}

impl Writer for Stranger<'_> {
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        let has_note = package.moderation.is_some() || !package.shadowed_by.is_empty();
        if self.is_brief && package.verdict == Verdict::Allow && !has_note {
            return Ok(());
        }
        if package.verdict == Verdict::Block {
            self.blocked.push(escape(&package.path).into_owned());
        }
        let findings = words::worst_first(package);
        self.write_verdict(out, package)?;
        self.write_reasons(out, &findings)?;
        writeln!(out)?;
        if self.is_brief {
            return Ok(());
        }
        self.write_findings(out, package, &findings)?;
        self.write_reach(out, package)?;
        self.write_not_analyzed(out, package)?;
        writeln!(out)
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let paint = self.style.paint;
        if summary.packages > MAX_IN_FULL && !self.blocked.is_empty() {
            let title = paint.verdict(Verdict::Block, "Blocked:");
            writeln!(out, "{title}\n  {}\n", self.blocked.join("\n  "))?;
        }
        if self.is_brief {
            let advice = "Allowed packages are not listed. For the details, vet one package or add --verbose.";
            writeln!(out, "{}", paint.dim(advice))?;
        }
        writeln!(out, "{}", words::last_line(summary, &self.style, paint))
    }
}
