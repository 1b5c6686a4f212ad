//! The decision, cut down to what the host can show.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use super::PROTOCOL_VERSION;
use crate::catalog::CRASH_RULE;
use crate::error::Error;
use crate::model::{Category, Finding, Kind, PackageReport, Severity, Verdict};
use crate::text::{counted, escape, shorten};

/// The host fails a warning whose notice is longer, and leaves no way to confirm it.
const MAX_NOTICE_UNITS: usize = 4_000;
/// The host's headings and advice, and the reason.
const FRAME_UNITS: usize = 900;
/// The host's marks around one finding.
const LINE_UNITS: usize = 40;
const MAX_MESSAGE_CHARS: usize = 240;
const MAX_FILE_CHARS: usize = 160;
const MAX_REASON_CHARS: usize = 450;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Response {
    protocol_version: u64,
    decision: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    findings: Vec<Item>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Item {
    rule_id: String,
    severity: &'static str,
    message: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
}

impl Response {
    pub fn failure(error: &Error) -> Self {
        let cause = shorten(&escape(&error.to_string()), MAX_REASON_CHARS).into_owned();
        Self {
            protocol_version: PROTOCOL_VERSION,
            decision: Verdict::Block,
            reason: Some(format!("skill-vet could not scan this install: {cause}")),
            findings: Vec::new(),
        }
    }

    /// Nothing in it depends on `label`, the path that was scanned.
    pub fn of(packages: &[PackageReport], label: &str, name: &str, is_skill: bool) -> Self {
        let all = || {
            packages.iter().flat_map(|package| {
                package
                    .findings
                    .iter()
                    .map(move |finding| (package, finding))
            })
        };
        if let Some((_, crash)) = all().find(|(_, finding)| finding.rule == CRASH_RULE) {
            return Self::failure(&Error::new(&crash.message));
        }
        // The host installs a skill that it will never load, and does not say so.
        let is_refusal = |package: &PackageReport, finding: &Finding| {
            is_skill
                && package.kind == Kind::Skill
                && !package.loads
                && finding.category == Category::Host
                && finding.severity == Severity::Error
        };
        let mut found: Vec<_> = all()
            .filter(|(package, finding)| is_reason(finding) || is_refusal(package, finding))
            .collect();
        // Each rule's first finding comes before any rule's second, so that a flood hides nothing.
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        found.sort_by_cached_key(|(_, finding)| {
            let count = counts.entry(&finding.rule).or_default();
            *count += 1;
            (*count, !is_reason(finding), Reverse(finding.severity))
        });

        let mut room = MAX_NOTICE_UNITS.saturating_sub(FRAME_UNITS + units(name));
        let items = found
            .iter()
            .map(|(package, finding)| Item::of(package, finding, label));
        let mut findings: Vec<_> = items
            .take_while(|item| {
                room.checked_sub(item.units())
                    .map(|left| room = left)
                    .is_some()
            })
            .collect();
        findings.sort_by_key(|item| item.severity);

        let decision = packages
            .iter()
            .map(|package| package.verdict)
            .max()
            .unwrap_or(Verdict::Allow);
        let reasons = found
            .iter()
            .map(|(_, finding)| *finding)
            .filter(|finding| is_reason(finding));
        let is_complete = packages.iter().all(|package| package.complete);
        Self {
            protocol_version: PROTOCOL_VERSION,
            decision,
            reason: (decision != Verdict::Allow)
                .then(|| reason(reasons, is_complete, found.len() - findings.len())),
            findings,
        }
    }
}

fn is_reason(finding: &Finding) -> bool {
    finding.category == Category::Security && finding.severity > Severity::Info
}

fn reason<'f>(
    findings: impl Iterator<Item = &'f Finding>,
    is_complete: bool,
    left_out: usize,
) -> String {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        findings.partition(|finding| finding.severity == Severity::Error);
    let mut reason = match (errors.len(), warnings.len()) {
        (0, warnings) => counted(warnings, "warning"),
        (errors, 0) => counted(errors, "blocking finding"),
        (errors, warnings) => format!(
            "{} and {}",
            counted(errors, "blocking finding"),
            counted(warnings, "warning")
        ),
    };
    if !is_complete {
        reason += ", and left code unread";
    }
    if left_out > 0 {
        reason += &format!("; `skill-vet vet` shows the {left_out} not listed here");
    }
    format!("skill-vet found {reason}.")
}

/// A length as JavaScript counts it.
fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

impl Item {
    fn of(package: &PackageReport, finding: &Finding, label: &str) -> Self {
        let mut folder = Path::new(&package.path)
            .strip_prefix(label)
            .unwrap_or(Path::new(""));
        if package.is_file {
            folder = folder.parent().unwrap_or(folder);
        }
        let parts = [&*folder.to_string_lossy(), &finding.place.file].map(str::to_owned);
        let parts: Vec<_> = parts
            .into_iter()
            .filter(|part| !matches!(&**part, "" | "."))
            .collect();
        let is_blocking = is_reason(finding) && finding.severity == Severity::Error;
        Self {
            rule_id: finding.rule.clone(),
            severity: if is_blocking { "critical" } else { "warn" },
            message: shorten(&finding.message, MAX_MESSAGE_CHARS).into_owned(),
            file: shorten(&escape(&parts.join("/")), MAX_FILE_CHARS).into_owned(),
            line: finding.place.line,
        }
    }

    fn units(&self) -> usize {
        LINE_UNITS + units(&self.rule_id) + units(&self.message) + units(&self.file)
    }
}
