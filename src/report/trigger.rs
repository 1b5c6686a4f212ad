//! The `trigger` report for a terminal.

use std::io::{self, Write};

use super::Paint;
use crate::model::{Severity, Verdict};
use crate::text::{counted, escape, shorten};
use crate::trigger::{Collision, Comparison, Metrics, Outcome, Report, SkillReport};

const MAX_PROMPT_CHARS: usize = 160;
const MAX_DESCRIPTION_CHARS: usize = 70;
const MAX_UNTESTED_NAMES: usize = 10;

pub fn write(out: &mut dyn Write, report: &Report, paint: Paint, verbose: bool) -> io::Result<()> {
    let mut page = Page { out, paint };
    for skill in &report.skills {
        page.skill(skill, verbose)?;
    }
    for collision in &report.collisions {
        page.collision(collision)?;
    }
    for warning in &report.warnings {
        page.tagged("", Severity::Warning, "warning", warning)?;
    }
    if !report.untested.is_empty() {
        let names = report.untested.iter().map(|name| escape(name).into_owned());
        writeln!(
            page.out,
            "No tests: {}",
            super::words::listed(names, MAX_UNTESTED_NAMES)
        )?;
    }
    let prompts = || report.skills.iter().flat_map(|skill| &skill.prompts);
    let mut parts = vec![format!("{} tested", counted(report.skills.len(), "skill"))];
    if prompts().next().is_some() {
        let right = prompts().filter(|outcome| outcome.is_right()).count();
        parts.push(format!(
            "{right} of {} right",
            counted(prompts().count(), "prompt")
        ));
        parts.push(format!(
            "{} uncertain",
            prompts().filter(|outcome| outcome.uncertain).count()
        ));
    }
    if report.skills.len() + report.untested.len() > 1 {
        parts.push(counted(report.collisions.len(), "collision"));
    }
    writeln!(page.out, "{}", paint.bold(parts.join(", ")))
}

struct Page<'o> {
    out: &'o mut dyn Write,
    paint: Paint,
}

impl Page<'_> {
    fn skill(&mut self, skill: &SkillReport, verbose: bool) -> io::Result<()> {
        let paint = self.paint;
        let place = skill
            .path
            .as_ref()
            .map(|path| paint.dim(format!(" ({})", escape(path))));
        let grade = match skill.metrics.grade {
            Some(grade @ ('A' | 'B')) => paint.verdict(Verdict::Allow, format!("grade {grade}")),
            Some(grade @ 'C') => paint.verdict(Verdict::Warn, format!("grade {grade}")),
            Some(grade) => paint.verdict(Verdict::Block, format!("grade {grade}")),
            None => "no grade".to_owned(),
        };
        writeln!(
            self.out,
            "{}{}: {grade}",
            paint.bold(escape(&skill.name)),
            place.unwrap_or_default()
        )?;
        let ratios = ratios(&skill.metrics).map(|(name, ratio)| format!("{name} {ratio}"));
        writeln!(self.out, "  {}", ratios.join("  "))?;
        if skill.skipped > 0 {
            writeln!(
                self.out,
                "  {} skipped",
                counted(skill.skipped, "unlabelled case")
            )?;
        }

        let is_contested = |outcome: &Outcome| outcome.test.expected && outcome.taken_by.is_some();
        let shown = skill
            .prompts
            .iter()
            .filter(|outcome| verbose || !outcome.is_right() || is_contested(outcome));
        for (index, outcome) in shown.enumerate() {
            if index == 0 {
                writeln!(self.out)?;
            }
            self.outcome(outcome)?;
        }
        if !skill.comparisons.is_empty() {
            self.comparisons(skill)?;
        }
        if !skill.suggestions.is_empty() || !skill.warnings.is_empty() || skill.shortfall.is_some()
        {
            writeln!(self.out)?;
        }
        for suggestion in &skill.suggestions {
            let (before, after) = (
                ratio(skill.metrics.accuracy),
                ratio(suggestion.metrics.accuracy),
            );
            let text = format!("{} Accuracy {before} → {after}.", suggestion.message);
            self.tagged("  ", Severity::Info, "suggestion", &text)?;
        }
        for warning in &skill.warnings {
            self.tagged("  ", Severity::Warning, "warning", warning)?;
        }
        if let Some(shortfall) = &skill.shortfall {
            self.tagged("  ", Severity::Error, "failed", shortfall)?;
        }
        writeln!(self.out)
    }

    fn tagged(
        &mut self,
        indent: &str,
        severity: Severity,
        tag: &str,
        text: &str,
    ) -> io::Result<()> {
        writeln!(
            self.out,
            "{indent}{}: {}",
            self.paint.severity(severity, tag),
            escape(text)
        )
    }

    fn outcome(&mut self, outcome: &Outcome) -> io::Result<()> {
        let (verdict, tag) = match (outcome.test.expected, outcome.fires) {
            (true, false) => (Verdict::Block, "miss"),
            (false, true) => (Verdict::Block, "false fire"),
            (true, true) if outcome.taken_by.is_some() => (Verdict::Warn, "contested"),
            (true, true) => (Verdict::Allow, "fires"),
            (false, false) => (Verdict::Allow, "quiet"),
        };
        let tag = self.paint.verdict(verdict, format!("{tag:<10}"));
        let mark = if outcome.uncertain { '?' } else { ' ' };
        writeln!(
            self.out,
            "  {tag} {:.2}{mark} {}",
            outcome.score,
            one_line(&outcome.test.text, MAX_PROMPT_CHARS)
        )?;

        let test = &outcome.test;
        let mut reasons: Vec<_> = test
            .file
            .iter()
            .zip(test.line)
            .map(|(file, line)| format!("{file}:{line}"))
            .collect();
        reasons.extend(
            outcome
                .trigger_rate
                .map(|rate| format!("the judge chose it in {:.0}% of runs", rate * 100.0)),
        );
        reasons.extend(outcome.taken_by.as_ref().map(|name| match outcome.fires {
            true => format!("`{name}` fits it better"),
            false => format!("`{name}` would take it"),
        }));
        let lacking = if test.expected && !outcome.fires {
            &outcome.unmatched[..]
        } else {
            &[]
        };
        for (title, words) in [
            ("matched", &outcome.matched[..]),
            ("ruled out", &outcome.excluded),
            ("not in the description", lacking),
        ] {
            reasons.extend((!words.is_empty()).then(|| format!("{title}: {}", words.join(", "))));
        }
        if reasons.is_empty() {
            return Ok(());
        }
        writeln!(
            self.out,
            "{:19}{}",
            "",
            self.paint.dim(escape(&reasons.join("; ")))
        )
    }

    fn comparisons(&mut self, skill: &SkillReport) -> io::Result<()> {
        let titles = ratios(&skill.metrics).map(|(name, _)| format!("{name:<4}"));
        let header = format!("   grade  {}  description", titles.join("  "));
        writeln!(self.out, "\n  {}", self.paint.dim(header))?;
        let others = skill
            .comparisons
            .iter()
            .map(|other| (&other.metrics, &other.description));
        for (index, (metrics, description)) in [(&skill.metrics, &skill.description)]
            .into_iter()
            .chain(others)
            .enumerate()
        {
            let cells =
                ratios(metrics).map(|(name, ratio)| format!("{ratio:<0$}", name.len().max(4)));
            let (grade, description) = (
                metrics.grade.unwrap_or('-'),
                one_line(description, MAX_DESCRIPTION_CHARS),
            );
            writeln!(
                self.out,
                "  {:<2} {grade:<5}  {}  {description}",
                index + 1,
                cells.join("  ")
            )?;
        }
        writeln!(self.out)?;
        for (number, Comparison { flips, .. }) in (2..).zip(&skill.comparisons) {
            if flips.is_empty() {
                writeln!(self.out, "  {number} changes no answer")?;
            }
            for flip in flips {
                let change = match flip.is_right() {
                    true => self.paint.verdict(Verdict::Allow, "fixes "),
                    false => self.paint.verdict(Verdict::Block, "breaks"),
                };
                let now = if flip.fires { "now fires" } else { "now quiet" };
                writeln!(
                    self.out,
                    "  {number} {change} ({now}) {}",
                    one_line(&flip.test.text, MAX_PROMPT_CHARS)
                )?;
            }
        }
        Ok(())
    }

    fn collision(&mut self, collision: &Collision) -> io::Result<()> {
        let Collision {
            skills: [first, second],
            similarity,
            shared,
            ..
        } = collision;
        let text = format!(
            "`{first}` and `{second}` are {:.0}% alike: {}",
            similarity * 100.0,
            shared.join(", ")
        );
        self.tagged("", Severity::Warning, "collision", &text)
    }
}

fn ratio(value: Option<f64>) -> String {
    value.map_or("n/a".to_owned(), |value| format!("{value:.2}"))
}

fn ratios(metrics: &Metrics) -> [(&'static str, String); 5] {
    [
        ("precision", metrics.precision),
        ("recall", metrics.recall),
        ("specificity", metrics.specificity),
        ("accuracy", metrics.accuracy),
        ("F1", metrics.f1),
    ]
    .map(|(name, value)| (name, ratio(value)))
}

fn one_line(text: &str, max: usize) -> String {
    let joined = text.split_whitespace().collect::<Vec<_>>().join(" ");
    escape(&shorten(&joined, max)).into_owned()
}
