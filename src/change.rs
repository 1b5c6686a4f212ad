//! What an update changes: findings and capabilities that are new, and those that are gone.

use std::collections::HashSet;
use std::path::Path;

use serde::Serialize;

use crate::model::{
    Capabilities, Capability, Category, Finding, Kind, PackageReport, Severity, Summary, Verdict,
};

/// One side of a comparison: a target's label, and its packages.
pub struct Version<'a> {
    pub label: &'a str,
    pub packages: &'a [PackageReport],
}

/// One package before and after. A package that was added or removed has one side only.
#[derive(Debug)]
pub struct Change<'a> {
    pub old: Option<&'a PackageReport>,
    pub new: Option<&'a PackageReport>,
    pub findings: Difference<Vec<&'a Finding>>,
    pub capabilities: Difference<Capabilities>,
}

#[derive(Debug, Serialize)]
pub struct Difference<T> {
    pub new: T,
    pub gone: T,
}

type PairingKey = for<'p> fn(&Version, &'p PackageReport) -> Option<(u8, &'p Path)>;

pub fn between<'a>(old: &Version<'a>, new: &Version<'a>) -> Vec<Change<'a>> {
    let mut partners: Vec<Option<&PackageReport>> = vec![None; new.packages.len()];
    let mut unpaired: Vec<_> = old.packages.iter().map(Some).collect();
    let keys: [PairingKey; 3] = [
        |version, package| {
            Some((
                package.kind as u8,
                Path::new(&package.path).strip_prefix(version.label).ok()?,
            ))
        },
        |_, package| Some((package.kind as u8, Path::new(package.name.as_ref()?))),
        |version, package| is_main(version, package).then_some((0, Path::new(""))),
    ];
    for key in keys {
        let waiting = unpaired.iter().enumerate();
        let mut waiting: std::collections::HashMap<_, _> = waiting
            .filter_map(|(index, package)| Some((key(old, (*package)?)?, index)))
            .collect();
        for (package, partner) in new
            .packages
            .iter()
            .zip(&mut partners)
            .filter(|(_, partner)| partner.is_none())
        {
            let index = key(new, package).and_then(|key| waiting.remove(&key));
            *partner = index.and_then(|index| unpaired[index].take());
        }
    }
    let kept = partners
        .into_iter()
        .zip(new.packages)
        .map(|(old, new)| Change::of(old, Some(new)));
    kept.chain(
        unpaired
            .into_iter()
            .flatten()
            .map(|old| Change::of(Some(old), None)),
    )
    .collect()
}

/// Whether the package is the one thing that the target is about, whatever it is called now.
fn is_main(version: &Version, package: &PackageReport) -> bool {
    let mut known = version
        .packages
        .iter()
        .filter(|other| other.kind != Kind::Unknown);
    version.packages.len() == 1 || package.kind != Kind::Unknown && known.nth(1).is_none()
}

impl<'a> Change<'a> {
    fn of(old: Option<&'a PackageReport>, new: Option<&'a PackageReport>) -> Self {
        Self {
            old,
            new,
            findings: Difference {
                new: findings_only_in(new, old),
                gone: findings_only_in(old, new),
            },
            capabilities: Difference {
                new: capabilities_only_in(new, old),
                gone: capabilities_only_in(old, new),
            },
        }
    }

    pub fn is_identical(&self) -> bool {
        self.old
            .zip(self.new)
            .is_some_and(|(old, new)| old.sha256 == new.sha256)
    }

    /// The new package, with only the findings and capabilities that it brings, and their verdict.
    pub fn brought(&self) -> Option<PackageReport> {
        let new = self.new?;
        let security = self
            .findings
            .new
            .iter()
            .filter(|finding| finding.category == Category::Security);
        Some(PackageReport {
            verdict: match security.map(|finding| finding.severity).max() {
                Some(Severity::Error) => Verdict::Block,
                Some(Severity::Warning) => Verdict::Warn,
                _ if !new.complete => Verdict::Warn,
                _ => Verdict::Allow,
            },
            findings: self.findings.new.iter().copied().cloned().collect(),
            capabilities: self.capabilities.new.clone(),
            ..new.clone()
        })
    }
}

/// Counts what the update brings. Unread code always counts, since nobody knows what is new in it.
pub fn summary(changes: &[Change]) -> Summary {
    let mut summary = Summary::default();
    for package in changes.iter().filter_map(Change::brought) {
        summary.add(&package);
    }
    summary
}

/// A fingerprint covers only a finding's first line. The message tells when a later one changed.
fn findings_only_in<'a>(
    own: Option<&'a PackageReport>,
    other: Option<&'a PackageReport>,
) -> Vec<&'a Finding> {
    let all = |package: Option<&'a PackageReport>| {
        package.into_iter().flat_map(|package| &package.findings)
    };
    let key = |finding: &'a Finding| {
        let is_blocking =
            finding.category == Category::Security && finding.severity == Severity::Error;
        (
            &finding.fingerprint,
            finding.severity,
            is_blocking.then_some(&finding.message),
        )
    };
    let known: HashSet<_> = all(other).map(key).collect();
    all(own)
        .filter(|finding| !known.contains(&key(finding)))
        .collect()
}

fn capabilities_only_in(
    own: Option<&PackageReport>,
    other: Option<&PackageReport>,
) -> Capabilities {
    let none = Capabilities::default();
    let [own, other] =
        [own, other].map(|package| package.map_or(&none, |package| &package.capabilities));
    let without = |own: &[Capability], other: &[Capability]| {
        let known: HashSet<_> = other.iter().map(|item| &item.value).collect();
        own.iter()
            .filter(|item| !known.contains(&item.value))
            .cloned()
            .collect()
    };
    Capabilities {
        hosts: without(&own.hosts, &other.hosts),
        commands: without(&own.commands, &other.commands),
        env: without(&own.env, &other.env),
        reads: without(&own.reads, &other.reads),
        writes: without(&own.writes, &other.writes),
        installs: without(&own.installs, &other.installs),
    }
}
