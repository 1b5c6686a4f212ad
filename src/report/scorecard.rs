//! A package at a glance, for the formats that list many.

use std::cmp::Reverse;

use super::words;
use crate::model::{Category, Kind, PackageReport, Severity, Summary, Verdict};

/// One answer, and how good it is. No tone means that the question does not apply.
pub struct Mark {
    pub text: String,
    pub tone: Option<Verdict>,
}

pub const TITLES: [&str; 4] = ["Loads", "Security", "Quality", "Trigger"];

/// The answers under `TITLES`.
pub fn of(package: &PackageReport) -> [Mark; 4] {
    let security = mark(package.verdict.as_str(), Some(package.verdict));
    [loads(package), security, quality(package), trigger(package)]
}

pub type Rank = Reverse<(Verdict, bool, u8, Option<Severity>)>;

/// Sorts the packages that most need a look to the front.
pub fn rank(package: &PackageReport) -> Rank {
    let worst = package
        .findings
        .iter()
        .map(|finding| finding.severity)
        .max();
    let has_error = worst == Some(Severity::Error);
    // Among the allowed, a warning of any category matters more than a few capabilities.
    let risk = match package.verdict {
        Verdict::Allow => 0,
        _ => package.risk_score,
    };
    let band = match has_error {
        true => Verdict::Block,
        false => package.verdict,
    };
    Reverse((band, package.verdict == Verdict::Block, risk, worst))
}

fn mark(text: impl Into<String>, tone: Option<Verdict>) -> Mark {
    Mark {
        text: text.into(),
        tone,
    }
}

fn loads(package: &PackageReport) -> Mark {
    if package.kind == Kind::Unknown {
        return mark("n/a", None);
    }
    let counts = count(package, &[Category::Host]);
    match (package.loads, package.installs) {
        (false, _) => mark("no", Some(Verdict::Block)),
        (true, Some(false)) => mark("does not install", Some(Verdict::Block)),
        _ if tone(&counts) == Verdict::Allow => mark("yes", Some(Verdict::Allow)),
        _ => {
            let text = format!("yes, {}", words::finding_counts(&counts));
            mark(text, Some(tone(&counts)))
        }
    }
}

fn quality(package: &PackageReport) -> Mark {
    let counts = count(package, &[Category::Quality, Category::Publish]);
    match tone(&counts) {
        Verdict::Allow => mark("clean", Some(Verdict::Allow)),
        tone => mark(words::finding_counts(&counts), Some(tone)),
    }
}

fn trigger(package: &PackageReport) -> Mark {
    match package.trigger_grade.as_deref() {
        Some(grade @ ("A" | "B")) => mark(grade, Some(Verdict::Allow)),
        Some(grade @ "C") => mark(grade, Some(Verdict::Warn)),
        Some(grade) => mark(grade, Some(Verdict::Block)),
        None if package.kind == Kind::Skill => mark("no tests", None),
        None => mark("n/a", None),
    }
}

/// The errors and warnings of these categories.
fn count(package: &PackageReport, categories: &[Category]) -> Summary {
    let at = |severity| {
        let findings = package.findings.iter();
        findings
            .filter(|finding| finding.severity == severity)
            .filter(|finding| categories.contains(&finding.category))
            .count()
    };
    Summary {
        errors: at(Severity::Error),
        warnings: at(Severity::Warning),
        ..Summary::default()
    }
}

fn tone(counts: &Summary) -> Verdict {
    match counts {
        Summary { errors: 1.., .. } => Verdict::Block,
        Summary { warnings: 1.., .. } => Verdict::Warn,
        _ => Verdict::Allow,
    }
}
