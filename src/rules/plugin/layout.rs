//! Files and `package.json` keys that the host passes over.

use super::edits::{add_names, replace, string};
use super::quoted;
use super::refusals::unusable;
use crate::host::plugin::files::{self, Found, kept_members, trimmed};
use crate::host::plugin::{Document, MANIFEST, PACKAGE_JSON, Plugin, Problem, Unusable, bundle};
use crate::package::Encoding;
use crate::parse::Node;
use crate::rules::{Context, Finding};
use crate::span::Span;
use crate::text::nearest;

#[rustfmt::skip]
pub(super) const UNREAD_MANIFESTS: [&str; 7] = [
    "clawdbot.plugin.json", "moltbot.plugin.json", "plugin.manifest.json", "plugin.manifest.yaml",
    "plugin.manifest.yml", "openclaw.plugin.yaml", "openclaw.plugin.yml",
];

/// A package that tutorials name and the host does not provide.
pub(super) const TUTORIAL_PACKAGE: &str = "@openclaw/plugin-api";

pub(super) fn check(cx: &Context, plugin: &Plugin) {
    unread_manifests(cx, plugin);
    garbled_files(cx, plugin);
    for path in declared_paths(plugin) {
        missing_path(cx, &path);
    }
    if let Some(manifest) = &plugin.manifest {
        undeclared_skills(cx, manifest);
    }
    if let Some(document) = &plugin.package_json {
        install_scripts(cx, &document.root);
        tutorial_package(cx, &document.root);
    }
    if let Some(metadata) = plugin.metadata() {
        metadata_keys(cx, metadata);
    }
}

fn unread_manifests(cx: &Context, plugin: &Plugin) {
    let at_start = |finding: Finding, name| {
        if let Some(file) = cx.package.file(name) {
            cx.report(finding.at(name, file.line_span(1)));
        }
    };
    if plugin.bundle.is_some() && cx.package.exists(MANIFEST) {
        let message = format!(
            "The host takes this folder as a bundle, so it neither reads `{MANIFEST}` nor imports any code."
        );
        let help =
            "If the plugin has code, name its entry under `openclaw.extensions` in `package.json`.";
        // The registry wants this file in every bundle, so it is a fault only next to code.
        if ["index.ts", "index.js", "index.mjs", "index.cjs"]
            .iter()
            .any(|name| cx.package.exists(name))
        {
            at_start(
                Finding::new("plugin/unread-manifest", message).help(help),
                MANIFEST,
            );
        }
    }
    if !plugin
        .faults
        .iter()
        .any(|fault| matches!(fault.problem, Problem::NoManifest))
    {
        for name in UNREAD_MANIFESTS {
            let message =
                format!("The host does not read `{name}`, so nothing in it has any effect.");
            at_start(Finding::new("plugin/unread-manifest", message), name);
        }
    }
}

fn garbled_files(cx: &Context, plugin: &Plugin) {
    let manifest = match &plugin.bundle {
        Some(bundle) => bundle.manifest.as_ref().map(|it| it.file.path.as_str()),
        None => Some(MANIFEST),
    };
    for path in manifest.into_iter().chain([PACKAGE_JSON]) {
        let is_refused = plugin
            .faults
            .iter()
            .any(|fault| fault.file == path && matches!(fault.problem, Problem::Encoding(_)));
        let Some(file) = cx.package.file(path).filter(|_| !is_refused) else {
            continue;
        };
        let first = match file.encoding {
            Encoding::DamagedUtf8 => file.text.find(char::REPLACEMENT_CHARACTER),
            Encoding::Legacy(_) => file.text.find(|c: char| !c.is_ascii()),
            _ => None,
        };
        if let Some(at) = first {
            let message = format!(
                "`{path}` is not valid UTF-8, so the host garbles characters such as this one."
            );
            let span = Span::new(at, file.text.ceil_char_boundary(at + 1));
            cx.report(Finding::new("plugin/encoding", message).at(path, span));
        }
    }
}

/// A file or folder that a manifest names.
pub struct DeclaredPath<'p> {
    pub path: &'p str,
    pub manifest: &'p str,
    pub span: Span,
    pub what: &'static str,
}

pub(in crate::rules) fn declared_paths(plugin: &Plugin) -> Vec<DeclaredPath<'_>> {
    let mut found: Vec<(&Document, &'static str, &Node)> = Vec::new();
    if let Some(manifest) = plugin
        .bundle
        .as_ref()
        .and_then(|bundle| bundle.manifest.as_ref())
    {
        let paths = bundle::declared_paths(&manifest.root, "skills");
        found.extend(
            paths
                .into_iter()
                .map(|node| (manifest, "skills folder", node)),
        );
    }
    if let Some(manifest) = &plugin.manifest {
        fn items(list: Option<&Node>) -> &[Node] {
            list.and_then(Node::as_array).unwrap_or_default()
        }
        let ui = |key| plugin.field("controlUi").and_then(|ui| ui.get(key));
        let catalogs =
            ["providerCatalogEntry", "capabilityCatalogEntry"].map(|key| plugin.field(key));
        let themes = items(plugin.field("themes"))
            .iter()
            .filter_map(|theme| theme.get("source"));
        found.extend(
            items(plugin.field("skills"))
                .iter()
                .map(|node| (manifest, "skills folder", node)),
        );
        found.extend(
            catalogs
                .into_iter()
                .flatten()
                .map(|node| (manifest, "catalog entry", node)),
        );
        found.extend(themes.map(|node| (manifest, "theme", node)));
        found.extend(
            ui("entry")
                .into_iter()
                .chain(items(ui("styles")))
                .map(|node| (manifest, "Control UI file", node)),
        );
    }
    let is_refused = |node: &Node| {
        plugin
            .faults
            .iter()
            .any(|fault| fault.file == MANIFEST && fault.span == Some(node.span))
    };
    let sound = found
        .into_iter()
        .take(1_000)
        .filter(|(_, _, node)| !is_refused(node));
    sound
        .filter_map(|(manifest, what, node)| {
            Some(DeclaredPath {
                path: trimmed(node)?,
                manifest: &manifest.file.path,
                span: node.span,
                what,
            })
        })
        .collect()
}

fn missing_path(cx: &Context, declared: &DeclaredPath) {
    let has_built_twin = || {
        declared
            .path
            .strip_suffix(".ts")
            .is_some_and(|stem| cx.package.exists(&format!("{stem}.js")))
    };
    let cause = match files::locate(cx.package, declared.path) {
        Found::Missing if !has_built_twin() => "does not exist".to_owned(),
        Found::Unusable(why @ (Unusable::Outside | Unusable::DeadEnd | Unusable::HardLink)) => {
            unusable(why)
        }
        _ => return,
    };
    let message = format!(
        "The {} {} {cause}, so the host loads the plugin without it.",
        declared.what,
        quoted(declared.path)
    );
    cx.report(Finding::new("plugin/missing-path", message).at(declared.manifest, declared.span));
}

fn undeclared_skills(cx: &Context, manifest: &Document) {
    if manifest.root.get("skills").is_some() {
        return;
    }
    let mut folders = cx
        .package
        .list("skills")
        .into_iter()
        .map(|(name, _)| format!("skills/{name}/SKILL.md"));
    let Some(skill) = folders.find(|path| cx.package.exists(path)) else {
        return;
    };
    let message = format!(
        "The manifest has no `skills`, so the host does not load {}.",
        quoted(&skill)
    );
    let finding =
        Finding::new("plugin/undeclared-skills", message).at(MANIFEST, manifest.file.line_span(1));
    cx.report(match add_names(manifest, &["skills"], &["./skills"]) {
        Some(edits) => finding.unsafe_fix(edits),
        None => finding,
    });
}

fn install_scripts(cx: &Context, root: &Node) {
    for name in ["preinstall", "install", "postinstall"] {
        if let Some(script) = root.get("scripts").and_then(|scripts| scripts.member(name)) {
            let message = format!(
                "The host installs plugins with scripts turned off, so `{name}` never runs."
            );
            cx.report(
                Finding::new("plugin/install-script", message).at(PACKAGE_JSON, script.key_span),
            );
        }
    }
}

fn tutorial_package(cx: &Context, root: &Node) {
    for key in [
        "dependencies",
        "devDependencies",
        "peerDependencies",
        "optionalDependencies",
    ] {
        if let Some(member) = root.get(key).and_then(|list| list.member(TUTORIAL_PACKAGE)) {
            let message = format!(
                "`{TUTORIAL_PACKAGE}` is not the host's SDK, and the host does not provide it."
            );
            cx.report(
                Finding::new("plugin/wrong-sdk-package", message).at(PACKAGE_JSON, member.key_span),
            );
        }
    }
}

/// Other tools keep keys here too, so only near misses and known leftovers are reported.
fn metadata_keys(cx: &Context, metadata: &Node) {
    let groups: [(&str, Option<&Node>, &[&str]); 3] = [
        (
            "openclaw",
            Some(metadata),
            &[
                "extensions",
                "runtimeExtensions",
                "setupEntry",
                "runtimeSetupEntry",
                "compat",
                "install",
                "build",
            ],
        ),
        (
            "openclaw.compat",
            metadata.get("compat"),
            &["pluginApi", "minGatewayVersion"],
        ),
        (
            "openclaw.install",
            metadata.get("install"),
            &["minHostVersion"],
        ),
    ];
    let dropped = |path: &str, span| {
        Finding::new(
            "plugin/unknown-field",
            format!("The host does not read {}.", quoted(path)),
        )
        .at(PACKAGE_JSON, span)
    };
    for (path, object, known) in groups {
        let Some(object) = object else { continue };
        for member in kept_members(object)
            .into_iter()
            .filter(|member| !known.contains(&member.key.as_str()))
        {
            if let Some(meant) = nearest(&member.key, known.iter().copied())
                .filter(|meant| object.get(meant).is_none())
            {
                let finding = dropped(&format!("{path}.{}", member.key), member.key_span)
                    .help(format!("Write `{meant}`."));
                cx.report(finding.unsafe_fix(replace(
                    PACKAGE_JSON,
                    member.key_span,
                    string(meant),
                )));
            }
        }
    }
    for (group, key, help) in [
        (
            "startup",
            "deferConfiguredChannelFullLoadUntilAfterListen",
            "Remove it.",
        ),
        ("channel", "showConfigured", "Write `exposure.configured`."),
        ("channel", "showInSetup", "Write `exposure.setup`."),
    ] {
        if let Some(member) = metadata.get(group).and_then(|group| group.member(key)) {
            cx.report(dropped(&format!("openclaw.{group}.{key}"), member.key_span).help(help));
        }
    }
    if let Some(list) = metadata
        .get("runtimeExtensions")
        .filter(|list| list.as_array().is_none() && !list.is_null())
    {
        let message = format!(
            "`openclaw.runtimeExtensions` is {}, not a list, so the host drops it.",
            list.type_name()
        );
        let finding = Finding::new("plugin/mistyped-field", message).at(PACKAGE_JSON, list.span);
        cx.report(finding.help("Write a list with one built file for each entry."));
    }
}
