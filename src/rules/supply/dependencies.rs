//! Dependencies that are malicious, blocked, misspelt, or from outside their registry.

use std::collections::HashSet;

use super::known;
use super::likeness::{Likeness, Name};
use super::read::{Dependency, Inventory, Mention, Registry, Wanted};
use super::typosquat::relation;
use crate::model::Severity;
use crate::rules::{Context, Finding};
use crate::text::shorten;

pub(super) fn check(cx: &Context) {
    let inventory = Inventory::of(cx);
    let own_targets = Name::all(&cx.settings.policy.typosquat_targets);
    // A package that is both declared and locked is one cause, unless the lock makes it worse.
    let mut reported = HashSet::new();
    for dependency in &inventory.dependencies {
        let by_name = malicious(dependency)
            .or_else(|| blocked(cx, dependency))
            .or_else(|| typosquat(dependency, &own_targets))
            .or_else(|| borrowed_name(dependency));
        let findings = by_name.into_iter().chain(outside_source(dependency));
        for finding in findings.filter(|_| !dependency.is_warned_against(cx)) {
            let subject = match &dependency.wanted {
                Wanted::Index(address) => address,
                Wanted::Address(address) if dependency.name.is_empty() => address,
                _ => &dependency.name,
            };
            let cause = |severity| (finding.rule.clone(), dependency.registry, subject, severity);
            let is_covered = [Severity::Warning, Severity::Error]
                .map(Some)
                .into_iter()
                .any(|worse| worse > finding.severity && reported.contains(&cause(worse)));
            if !is_covered && reported.insert(cause(finding.severity)) {
                cx.report(finding.at(dependency.file, dependency.span));
            }
        }
    }
    // The plugin rules say what the host makes of a plugin's own `package.json`.
    let is_plugins_own = |file: &str| cx.host.plugin.is_some() && file == "package.json";
    for (file, error) in inventory
        .unreadable
        .iter()
        .filter(|(file, _)| !is_plugins_own(file))
    {
        let message = format!(
            "{}. An installer cannot read this file, and its dependencies were not checked.",
            error.message.trim_end_matches('.')
        );
        cx.report(Finding::new("supply/unreadable-manifest", message).at(file, error.span));
    }
    for (file, script) in &inventory.lifecycle_scripts {
        if is_plugins_own(file) && script.key.ends_with("install") {
            continue;
        }
        let message = format!(
            "`npm install` runs the `{}` script without asking.",
            script.key
        );
        cx.report(Finding::new("supply/lifecycle-script", message).at(file, script.key_span));
    }
}

/// The version if the spec allows only one, or else the lowest that a range such as `^1.2.3` allows.
fn lowest_version(spec: &str) -> (&str, bool) {
    let exact = spec.trim_start_matches(['=', 'v', ' ']);
    match exact
        .strip_prefix(">=")
        .or(exact.strip_prefix("~="))
        .or(exact.strip_prefix(['^', '~']))
    {
        Some(range) => (
            range.trim_start().split([',', ' ']).next().unwrap_or(range),
            false,
        ),
        // PyPI's `==1.2,<2` still allows only one.
        None => (exact.split(',').next().unwrap_or(exact), true),
    }
}

fn malicious(dependency: &Dependency) -> Option<Finding> {
    let name = &dependency.name;
    let versions = known::malicious_versions(dependency.registry, name)?;
    let finding = |message: String, severity| {
        Some(Finding::new("supply/malicious-dependency", message).severity(severity))
    };
    if versions == "*" {
        return finding(
            format!("`{name}` is a known malicious package."),
            Severity::Error,
        );
    }
    let Wanted::Version(spec) = &dependency.wanted else {
        return None;
    };
    let is_listed = |version: &str| versions.split(' ').any(|listed| listed == version);
    let (version, is_exact) = lowest_version(spec);
    if !is_listed(version) {
        None
    } else if is_exact || is_listed(spec) {
        finding(
            format!("Release {version} of `{name}` is known to hold malware."),
            Severity::Error,
        )
    } else {
        finding(
            format!("This range of `{name}` starts at {version}, a release known to hold malware."),
            Severity::Warning,
        )
    }
}

/// An entry of `blocked-packages` is a name, `name@version`, or a prefix ending in `*`.
fn blocked(cx: &Context, dependency: &Dependency) -> Option<Finding> {
    let name = dependency.name.to_lowercase();
    let is_blocked = |entry: &&String| {
        let (blocked, version) = entry
            .rsplit_once('@')
            .filter(|(name, _)| !name.is_empty())
            .unwrap_or((entry, ""));
        let blocked = dependency.registry.canonical(blocked).to_lowercase();
        let has_version = version.is_empty()
            || matches!(&dependency.wanted, Wanted::Version(spec) if lowest_version(spec).0 == version);
        has_version
            && !name.is_empty()
            && blocked
                .strip_suffix('*')
                .map_or(name == blocked, |start| name.starts_with(start))
    };
    let entry = cx
        .settings
        .policy
        .blocked_packages
        .iter()
        .find(is_blocked)?;
    let message = format!(
        "The package depends on `{}`, and your settings block `{entry}`.",
        dependency.name
    );
    Some(Finding::new("supply/blocked-package", message))
}

/// Only names that someone typed: a lock file's come from the packages above them.
fn typosquat(dependency: &Dependency, own_targets: &[Name]) -> Option<Finding> {
    if dependency.mention >= Mention::Guessed || !matches!(dependency.wanted, Wanted::Version(_)) {
        return None;
    }
    let popular = known::popular(dependency.registry);
    let name = Name::new(&dependency.name);
    if popular.honest.contains(name.text.as_str())
        || own_targets.iter().any(|target| target.text == name.text)
    {
        return None;
    }
    // One owner publishes everything in a scope.
    let is_sibling = |target: &Name| {
        name.text
            .split_once('/')
            .is_some_and(|(scope, _)| target.text.split('/').next() == Some(scope))
    };
    let rated = popular
        .targets
        .iter()
        .chain(own_targets)
        .filter_map(|target| Some((name.likeness(target)?, target)));
    let (likeness, target) = rated
        .filter(|&(likeness, target)| likeness <= Likeness::Variant && !is_sibling(target))
        .min_by_key(|&(likeness, _)| likeness)?;
    let message = format!(
        "`{}` {} `{}`, and may be a trap for that slip.",
        shorten(&dependency.name, 80),
        relation(likeness),
        target.text
    );
    Some(
        Finding::new("supply/dependency-typosquat", message).help(format!(
            "Write `{}` if that is the package meant. Otherwise check who publishes this one.",
            target.text
        )),
    )
}

/// An alias that gives an unrelated package a popular name. A fork keeps the name in its own.
fn borrowed_name(dependency: &Dependency) -> Option<Finding> {
    let (alias, name) = (dependency.alias.as_deref()?, dependency.name.as_str());
    let honest = &known::popular(dependency.registry).honest;
    (honest.contains(alias) && !honest.contains(name) && !name.contains(alias)).then(|| {
        let message = format!("`{}` is installed under the well-known name `{alias}`, so each import of that runs it.", shorten(name, 80));
        Finding::new("supply/dependency-typosquat", message)
            .help(format!("Depend on `{alias}` itself, or on the other package under its own name."))
    })
}

/// An organisation's own scope often has a registry of its own. A popular scope does not.
fn has_private_scope(dependency: &Dependency) -> bool {
    let popular = &known::popular(dependency.registry).honest;
    dependency.name.split_once('/').is_some_and(|(scope, _)| {
        !popular
            .iter()
            .any(|name| name.split('/').next() == Some(scope))
    })
}

fn outside_source(dependency: &Dependency) -> Option<Finding> {
    let (Wanted::Address(address) | Wanted::Index(address)) = &dependency.wanted else {
        return None;
    };
    let is_plain = ["http://", "git://", "ftp://"]
        .iter()
        .any(|scheme| address.trim_start_matches("git+").starts_with(scheme));
    let is_local = ["://localhost", "://127.0.0.1"].iter().any(|host| {
        address
            .split_once(host)
            .is_some_and(|(_, rest)| rest.is_empty() || rest.starts_with([':', '/']))
    });
    let is_hash = |part: &str| {
        matches!(part.len(), 40 | 64) && part.bytes().all(|byte| byte.is_ascii_hexdigit())
    };
    let is_git =
        !address.starts_with("http") || address.contains(".git") || address.contains("codeload.");
    let revision = address.split("#egg=").next().unwrap_or(address);
    let revision = revision.split("#subdirectory=").next().unwrap_or(revision);
    // In a path, a hash is a revision only where the server makes the archive from it.
    let marks: &[char] = match address.starts_with("https://codeload.github.com/") {
        true => &['/'],
        false => &['#', '@', '='],
    };
    let is_pinned = revision.rsplit(marks).next().is_some_and(is_hash)
        && (is_git || address.contains("#sha256="));
    let (severity, risk) = match (&dependency.wanted, dependency.mention) {
        _ if is_plain && !is_local => (
            Severity::Warning,
            "without encryption, so anyone on the way can replace it",
        ),
        (Wanted::Index(_), Mention::Locked) if !has_private_scope(dependency) => {
            (Severity::Warning, "unlike the rest of the lock file")
        }
        (Wanted::Index(_), _) => (Severity::Info, "which decides what each name stands for"),
        _ if is_pinned => (
            Severity::Info,
            "outside the registry but pinned to one revision",
        ),
        (_, Mention::Documented | Mention::Guessed) => {
            (Severity::Info, "where it can change at any time")
        }
        _ => (Severity::Warning, "where it can change at any time"),
    };
    let subject = match (dependency.name.as_str(), dependency.registry) {
        ("", Registry::Npm) => "npm code".to_owned(),
        ("", Registry::Pypi) => "Python code".to_owned(),
        (name, _) => format!("`{}`", shorten(name, 80)),
    };
    let message = format!(
        "{subject} is installed from `{}`, {risk}.",
        shorten(address, 200)
    );
    Some(Finding::new("supply/outside-source", message).severity(severity))
}
