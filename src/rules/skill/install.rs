//! Install specs that the host drops, whole or in part.

use super::edit::Change;
use super::{Finding, Subject, code, gates, keys};
use crate::host::skill::install::{Dropped, Install, InstallKind, kind_node};
use crate::parse::Node;
use crate::parse::frontmatter::javascript;
use crate::text::nearest;

const RULE: &str = "skill/install-dropped";
const EFFECT: &str = "so it drops this install step and never offers it";
/// The keys under which authors put what a spec installs.
const TARGET_KEYS: [&str; 6] = ["package", "formula", "module", "pkg", "name", "path"];
const OPTIONS: [&str; 7] = [
    "bins",
    "os",
    "sha256",
    "archive",
    "extract",
    "stripComponents",
    "targetDir",
];

pub(super) fn check(subject: Subject) {
    let specs = subject
        .skill
        .metadata
        .as_ref()
        .and_then(|metadata| metadata.block.node.get("install"));
    for spec in specs.and_then(Node::as_array).unwrap_or_default() {
        let finding = match Install::read(spec) {
            Ok(install) => {
                ignored_keys(subject, spec, &install);
                gates::platforms(subject, spec, "this install step is never offered");
                continue;
            }
            Err(Dropped::NotAnObject) => {
                let message = format!(
                    "This is {}, but the host wants an object, {EFFECT}.",
                    spec.type_name()
                );
                subject.finding(RULE, spec.span, message)
            }
            Err(Dropped::UnknownKind) => unknown_kind(subject, spec),
            Err(Dropped::Target(kind)) => bad_target(subject, spec, kind),
            Err(Dropped::Checksum) => {
                let message =
                    format!("The host wants `sha256` to be a string of 64 hex digits, {EFFECT}.");
                let span = spec.get("sha256").unwrap_or(spec).span;
                subject
                    .finding(RULE, span, message)
                    .help("Give the file's whole SHA-256, with no prefix.")
            }
        };
        subject.report(finding);
    }
}

/// Reports the keys of a kept spec that were meant to change what it does.
fn ignored_keys(subject: Subject, spec: &Node, install: &Install) {
    let (kind, target) = (install.kind, &install.target);
    let field = kind.field();
    for member in keys::members(spec) {
        let (key, value) = (member.key.as_str(), javascript::string(&member.node));
        if install.json.get(key).is_some() || member.node.is_null() || value.is_empty() {
            continue;
        }
        let folded = |whole: String| format!("Make it part of `{field}`: {}.", code(&whole));
        let known = keys::meant(key, &OPTIONS).filter(|known| spec.get(known).is_none());
        let help = match (key, kind, known) {
            ("tap" | "version", ..) if target.contains(&value) || value == "latest" => continue,
            ("tap", InstallKind::Brew, _) if !target.contains('/') => {
                folded(format!("{value}/{target}"))
            }
            ("version", InstallKind::Node | InstallKind::Go, _) => {
                folded(format!("{target}@{value}"))
            }
            ("version", InstallKind::Uv, _) => folded(format!("{target}=={value}")),
            ("from" | "index" | "registry", ..) if value != *target => format!(
                "The host installs {} from the installer's own registry. If that is not the package, describe the step in the body.",
                code(target)
            ),
            ("sha256", ..) => "Remove it: the host checks only a `download`.".to_owned(),
            ("extract", ..) => "Write `true` or `false`, without quotes.".to_owned(),
            ("stripComponents", ..) => "Write a number, without quotes.".to_owned(),
            (_, _, Some(known)) => format!("Write `{known}`."),
            _ => continue,
        };
        let message = format!("The host runs this install step without its {}.", code(key));
        let finding = subject.finding("skill/install-key-ignored", member.key_span, message);
        // A checksum of the wrong form would drop the whole step.
        let known = known.filter(|known| *known != "sha256");
        let change = known.and_then(|known| Change::key(subject.text(), member, known));
        subject.report(subject.fixed(finding.help(help), change, known != Some("os")));
    }
}

/// The kind that was meant, and whether it installs the same thing in the same way.
fn kind_meant(name: &str) -> Option<(InstallKind, bool)> {
    Some(match &*name.trim().to_lowercase() {
        "npm" | "pnpm" | "yarn" | "bun" | "nodejs" => (InstallKind::Node, true),
        "homebrew" | "cask" | "brew-cask" => (InstallKind::Brew, true),
        "golang" => (InstallKind::Go, true),
        "pipx" | "uvx" => (InstallKind::Uv, true),
        "npx" => (InstallKind::Node, false),
        // `uv` installs a tool into an environment of its own, where no script can import it.
        "pip" | "pip3" | "python" | "pypi" => (InstallKind::Uv, false),
        other => {
            let name = nearest(other, InstallKind::ALL.map(InstallKind::name))?;
            (
                InstallKind::ALL
                    .into_iter()
                    .find(|kind| kind.name() == name)?,
                false,
            )
        }
    })
}

fn unknown_kind(subject: Subject, spec: &Node) -> Finding {
    let Some(node) = kind_node(spec) else {
        return subject.finding(
            RULE,
            spec.span,
            format!("The host finds no `kind` here, {EFFECT}."),
        );
    };
    let name = node.as_str().unwrap_or_default();
    let message = format!(
        "The host has no installer of kind {}, {EFFECT}.",
        code(name)
    );
    let finding = subject.finding(RULE, node.span, message);
    let Some((kind, is_same)) = kind_meant(name) else {
        return finding;
    };
    let caveat = match kind {
        InstallKind::Uv if !is_same => {
            " if the package is a command-line tool; declare a library in the script itself"
        }
        _ => "",
    };
    let help = format!(
        "Write kind `{}`, with `{}`{caveat}.",
        kind.name(),
        kind.field()
    );
    let has_target = TARGET_KEYS
        .iter()
        .chain(&["cask"])
        .any(|key| holds_target(spec, key, kind));
    let change = Change::word(subject.text(), node.span, name, kind.name()).filter(|_| has_target);
    subject.fixed(finding.help(help), change, is_same)
}

fn holds_target(spec: &Node, key: &str, kind: InstallKind) -> bool {
    spec.get(key)
        .and_then(Node::as_str)
        .and_then(|value| kind.accept(value))
        .is_some()
}

fn bad_target(subject: Subject, spec: &Node, kind: InstallKind) -> Finding {
    let (name, field) = (kind.name(), kind.field());
    let Some(node) = spec
        .get(field)
        .or_else(|| spec.get("cask").filter(|_| kind == InstallKind::Brew))
    else {
        let message = format!("The host wants `{field}` in a `{name}` spec, {EFFECT}.");
        let other = TARGET_KEYS.iter().find(|key| holds_target(spec, key, kind));
        let Some(member) = other.and_then(|key| spec.member(key)) else {
            return subject
                .finding(RULE, spec.span, message)
                .help(format!("Add `{field}`."));
        };
        let finding = subject
            .finding(RULE, member.key_span, message)
            .help(format!("Rename `{}` to `{field}`.", member.key));
        let is_plain = !matches!(&*member.key, "name" | "path");
        return subject.fixed(
            finding,
            Change::key(subject.text(), member, field),
            is_plain,
        );
    };
    let help = match kind {
        InstallKind::Brew => "Name one formula, such as `jq` or `owner/tap/name`.",
        InstallKind::Node => {
            "Name one registry package, with at most an exact version or a tag: no range, path or URL."
        }
        InstallKind::Go => {
            "Give one module path without a scheme, such as `host.example/owner/tool@v1.2.3`."
        }
        InstallKind::Uv => "Name one package, such as `tool[extra]==1.2.3`: no space, path or URL.",
        InstallKind::Download => "Give an `https` URL with no spaces.",
    };
    let value = node
        .as_str()
        .map_or_else(|| node.type_name().to_owned(), code);
    let message =
        format!("The host does not accept {value} as the `{field}` of a `{name}` spec, {EFFECT}.");
    let old = node.as_str().unwrap_or_default();
    let guess = match kind {
        InstallKind::Node => kind.accept(&old.replace("@^", "@").replace("@~", "@")),
        InstallKind::Go => old
            .strip_prefix("https://")
            .and_then(|path| kind.accept(path)),
        _ => None,
    };
    let change = guess.and_then(|new| Change::word(subject.text(), node.span, old, &new));
    subject.fixed(
        subject.finding(RULE, node.span, message).help(help),
        change,
        false,
    )
}
