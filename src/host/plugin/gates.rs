//! The version gates in `package.json`.

use std::cmp::Ordering;

use semver::{BuildMetadata, Prerelease, Version};

use super::PACKAGE_JSON;
use super::fault::{Expected, Faults, Problem, Stops};
use super::files::trimmed;
use crate::parse::Node;
use crate::parse::frontmatter::javascript::is_space;

/// A way of writing a range that npm accepts, or that reads as a floor, and the host fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RangeFlaw {
    Alternatives,
    SpaceAfterOperator,
    ExactVersion,
    NotARange,
}

pub(super) fn check(metadata: Option<&Node>, host: &str, floor_stops: Stops, faults: &mut Faults) {
    let Some(metadata) = metadata else { return };
    if let Some(node) = metadata
        .get("install")
        .and_then(|install| install.get("minHostVersion"))
    {
        let floor = trimmed(node).and_then(|text| Version::parse(text.strip_prefix(">=")?).ok());
        let problem = match floor {
            None => Some(Problem::field(
                "openclaw.install.minHostVersion",
                Expected::VersionFloor,
                Some(node),
            )),
            Some(floor) if reaches(host, &floor) => None,
            Some(floor) => Some(Problem::HostTooOld {
                floor: floor.to_string(),
                host: host.to_owned(),
            }),
        };
        if let Some(problem) = problem {
            faults.add(floor_stops, PACKAGE_JSON, Some(node.span), problem);
        }
    }

    let Some(compat) = metadata.get("compat").filter(|compat| !compat.is_null()) else {
        return;
    };
    let (node, problem) = match compat.get("pluginApi") {
        None if compat.as_object().is_some() => return,
        None => (
            compat,
            Problem::field("openclaw.compat", Expected::Object, Some(compat)),
        ),
        Some(node) => match trimmed(node) {
            None => (
                node,
                Problem::field("openclaw.compat.pluginApi", Expected::Text, Some(node)),
            ),
            Some(range) if satisfies(host, range) => return,
            Some(range) => {
                let (flaw, host) = (flaw(range), host.to_owned());
                (
                    node,
                    Problem::ApiUnsatisfied {
                        range: range.to_owned(),
                        host,
                        flaw,
                    },
                )
            }
        },
    };
    faults.add(Stops::Load, PACKAGE_JSON, Some(node.span), problem);
}

fn host_version(host: &str) -> Option<Version> {
    let host = host.trim().trim_start_matches('v');
    Version::parse(&host.replacen(".beta", "-beta", 1))
        .or_else(|_| Version::parse(host))
        .ok()
}

/// `2026.9.6-1` is no prerelease: it is a correction, and follows `2026.9.6`.
fn correction(version: &Version) -> Option<u64> {
    version.pre.as_str().parse().ok()
}

fn reaches(host: &str, floor: &Version) -> bool {
    let rank = |version: &Version| {
        let correction = correction(version);
        let pre = if correction.is_some() {
            Prerelease::EMPTY
        } else {
            version.pre.clone()
        };
        (version.major, version.minor, version.patch, pre, correction)
    };
    host_version(host).is_some_and(|host| rank(&host) >= rank(floor))
}

fn pieces(range: &str) -> impl Iterator<Item = &str> {
    range.split(is_space).filter(|piece| !piece.is_empty())
}

fn satisfies(host: &str, range: &str) -> bool {
    host_version(host).is_some_and(|host| {
        pieces(range).all(|piece| Comparator::parse(piece).is_some_and(|piece| piece.admits(&host)))
    })
}

fn flaw(range: &str) -> Option<RangeFlaw> {
    let is_exact = |piece: Comparator| piece.operator.is_empty() && piece.numbers.len() == 3;
    if range.contains("||") {
        Some(RangeFlaw::Alternatives)
    } else if pieces(range).any(|piece| OPERATORS.contains(&piece)) {
        Some(RangeFlaw::SpaceAfterOperator)
    } else if pieces(range).any(|piece| Comparator::parse(piece).is_none()) {
        Some(RangeFlaw::NotARange)
    } else {
        Comparator::parse(range)
            .is_some_and(is_exact)
            .then_some(RangeFlaw::ExactVersion)
    }
}

const OPERATORS: [&str; 7] = [">=", "<=", ">", "<", "=", "^", "~"];

/// One piece of a range. The `semver` crate reads Cargo's ranges, which differ from npm's.
struct Comparator<'a> {
    operator: &'a str,
    /// The parts before the first wildcard.
    numbers: Vec<u64>,
    pre: Prerelease,
}

impl<'a> Comparator<'a> {
    fn parse(piece: &'a str) -> Option<Self> {
        let operator = OPERATORS
            .into_iter()
            .find(|operator| piece.starts_with(operator));
        let mut operator = operator.unwrap_or_default();
        let written = &piece[operator.len()..];
        let target = written.trim_start_matches('v');
        let is_plain = written.len() - target.len() <= 1;
        let (target, build) = match target.split_once('+') {
            Some((_, "")) => return None,
            Some((target, build)) => (target, BuildMetadata::new(build).ok()?),
            None => (target, BuildMetadata::EMPTY),
        };
        let (core, pre) = match target.split_once('-') {
            Some((_, "")) => return None,
            Some((core, pre)) => (core, Prerelease::new(pre).ok()?),
            None => (target, Prerelease::EMPTY),
        };
        let parts: Vec<&str> = core.split('.').collect();
        let is_wild = |part: &&str| matches!(*part, "x" | "X" | "*");
        let number = |part: &&str| {
            part.parse()
                .ok()
                .filter(|n: &u64| n.to_string() == *part && *n < 1 << 53)
        };
        let mut numbers: Vec<u64> = parts.iter().map_while(number).collect();
        // After a wildcard, only `^` and `~` put up with a number.
        let is_loose = matches!(operator, "^" | "~");
        let mut rest = parts[numbers.len()..].iter();
        let is_valid = rest.all(|part| is_wild(part) || is_loose && number(part).is_some());
        if !is_valid || parts.len() > 3 || parts.len() < 3 && !pre.is_empty() {
            return None;
        }
        // npm skips a repeated `v` only in the ranges that it rewrites.
        if !is_plain && !is_loose && numbers.len() == 3 {
            return None;
        }
        // The host completes two parts with a zero, and reads them as a floor when bare.
        if parts.len() == 2 && numbers.len() == 2 && build.is_empty() && is_plain {
            numbers.push(0);
            operator = if operator.is_empty() { ">=" } else { operator };
        }
        Some(Self {
            operator,
            numbers,
            pre,
        })
    }

    fn admits(&self, host: &Version) -> bool {
        let own = [host.major, host.minor, host.patch];
        let count = self.numbers.len();
        let mut order = own[..count].cmp(&self.numbers);
        if count == 3 && !self.pre.is_empty() {
            // The host's own suffix counts only against a range that names one.
            let pre = if correction(host).is_some() {
                &Prerelease::EMPTY
            } else {
                &host.pre
            };
            order = order.then_with(|| pre.cmp(&self.pre));
        }
        let shares = |parts: usize| own.starts_with(&self.numbers[..parts.min(count)]);
        match self.operator {
            ">=" => order.is_ge(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            "<" => order.is_lt(),
            "~" => order.is_ge() && shares(2),
            "^" => {
                order.is_ge() && shares(self.numbers.iter().take_while(|&&n| n == 0).count() + 1)
            }
            _ => order == Ordering::Equal,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_follow_the_host_and_not_npm() {
        let passing =
            "*, 2026, 2026.x, 2026.3, ^2026.3.0, ~2026.9, v2026.9.6, >=2026.3.24-beta.2 <2027";
        for range in passing.split(", ") {
            assert!(satisfies("2026.9.6", range), "{range}");
        }
        let failing = "2026.3.24, >= 2026.3.24, * || *, <=2026.9, ~2026.8.0, >=2026.03.1, 2026.1.0 - 2027.1.0, latest";
        for range in failing.split(", ") {
            assert!(!satisfies("2026.9.6", range), "{range}");
        }
    }

    #[test]
    fn a_beta_host_passes_a_range_but_not_a_floor_of_its_own_release() {
        assert!(satisfies("2026.9.6-beta.1", ">=2026.9.6"));
        assert!(!satisfies("2026.9.6-beta.1", ">=2026.9.6-beta.2"));
        assert!(!reaches("2026.9.6-beta.1", &Version::new(2026, 9, 6)));
    }

    #[test]
    fn a_correction_follows_its_release() {
        assert!(reaches("2026.9.6-1", &Version::new(2026, 9, 6)));
        assert!(!reaches("2026.9.6", &Version::parse("2026.9.6-1").unwrap()));
    }
}
