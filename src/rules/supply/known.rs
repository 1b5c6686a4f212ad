//! The tables under `data/`: malicious releases, and names that are worth imitating.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use super::likeness::Name;
use super::read::Registry;

const MALICIOUS: &str = include_str!("../../../data/malicious-packages.txt");
const POPULAR: &str = include_str!("../../../data/popular-names.txt");

/// The lines under `[name]`, without comments.
fn section(table: &'static str, name: &str) -> impl Iterator<Item = &'static str> {
    let lines = table
        .split_once(&format!("[{name}]\n"))
        .unwrap_or_default()
        .1
        .lines();
    lines
        .take_while(|line| !line.starts_with('['))
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
}

pub(super) fn words(name: &str) -> impl Iterator<Item = &'static str> {
    section(POPULAR, name).flat_map(str::split_ascii_whitespace)
}

/// The malicious versions of a package, separated by spaces. `*` is all of them.
pub(super) fn malicious_versions(registry: Registry, name: &str) -> Option<&'static str> {
    static TABLES: LazyLock<[HashMap<&str, &str>; 2]> = LazyLock::new(|| {
        ["npm", "pypi"].map(|name| {
            section(MALICIOUS, name)
                .filter_map(|line| line.split_once(' '))
                .collect()
        })
    });
    TABLES[registry as usize].get(name).copied()
}

pub(super) struct Popular {
    pub targets: Vec<Name>,
    /// The targets, and the honest packages that are spelt much like one.
    pub honest: HashSet<&'static str>,
}

pub(super) fn popular(registry: Registry) -> &'static Popular {
    fn read(targets: &str, neighbours: &str) -> Popular {
        Popular {
            targets: words(targets).map(Name::new).collect(),
            honest: words(targets).chain(words(neighbours)).collect(),
        }
    }
    static NPM: LazyLock<Popular> = LazyLock::new(|| read("npm", "npm neighbours"));
    static PYPI: LazyLock<Popular> = LazyLock::new(|| read("pypi", "pypi neighbours"));
    match registry {
        Registry::Npm => &NPM,
        Registry::Pypi => &PYPI,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_are_canonical_and_agree() {
        for (registry, name) in [(Registry::Npm, "npm"), (Registry::Pypi, "pypi")] {
            assert!(popular(registry).targets.len() > 100);
            for honest in &popular(registry).honest {
                assert_eq!(registry.canonical(honest), *honest);
                assert_ne!(malicious_versions(registry, honest), Some("*"), "{honest}");
            }
            for line in section(MALICIOUS, name) {
                let (package, versions) = line.split_once(' ').unwrap();
                assert_eq!(
                    malicious_versions(registry, &registry.canonical(package)),
                    Some(versions)
                );
            }
        }
    }
}
