//! The verdict and the risk score, from security findings alone.

use std::collections::BTreeSet;

use crate::model::{Category, Confidence, Finding, Severity, Verdict};

/// The worst finding picks the band; the number of rules that fired only orders packages within it.
pub(super) fn of(findings: &[Finding], complete: bool) -> (Verdict, u8) {
    let rules_at = |severity: Severity, confidence: Confidence| {
        let matching = findings.iter().filter(|finding| {
            finding.category == Category::Security
                && finding.severity == severity
                && finding.confidence >= confidence
        });
        matching
            .map(|finding| &finding.rule)
            .collect::<BTreeSet<_>>()
            .len()
    };
    let weight =
        |severity| rules_at(severity, Confidence::Low) + rules_at(severity, Confidence::High);
    let (errors, warnings, infos) = (
        weight(Severity::Error),
        weight(Severity::Warning),
        weight(Severity::Info),
    );
    let (verdict, score) = if errors > 0 {
        (Verdict::Block, (50 + 10 * errors + 2 * warnings).min(100))
    } else if warnings > 0 || !complete {
        (Verdict::Warn, (20 + 4 * warnings + infos / 2).min(49))
    } else {
        (Verdict::Allow, (2 * infos).min(19))
    };
    (verdict, score as u8)
}
