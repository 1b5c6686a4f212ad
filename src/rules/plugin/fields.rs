//! Manifest fields that the host drops without a word.

use std::collections::{HashMap, HashSet};

use super::edits::{replace, string};
use super::refusals::shown;
use super::{alternatives, quoted};
use crate::host::plugin::files::{kept_members, names, trimmed};
use crate::host::plugin::manifest::{
    ACTIVATION_FIELDS, CONTRACT_FIELDS, FIELDS, Fields, KINDS, PLATFORMS, Shape,
};
use crate::host::plugin::{Document, MANIFEST};
use crate::parse::{Member, Node};
use crate::rules::{Context, Finding};
use crate::text::nearest;

pub(super) fn check(cx: &Context, manifest: &Document) {
    let root = &manifest.root;
    for (prefix, object, fields) in [
        ("", Some(root), FIELDS),
        ("contracts.", root.get("contracts"), CONTRACT_FIELDS),
        ("activation.", root.get("activation"), ACTIVATION_FIELDS),
    ] {
        let Some(object) = object else { continue };
        repeated_keys(cx, prefix, object);
        let members = kept_members(object);
        let present: HashSet<&str> = members.iter().map(|member| member.key.as_str()).collect();
        for member in &members {
            let path = format!("{prefix}{}", member.key);
            match fields
                .iter()
                .find(|(_, keys)| keys.contains(&member.key.as_str()))
            {
                Some(&(shape, _)) => mistyped(cx, &path, &member.node, shape),
                None => unknown(cx, &path, member, fields, &present),
            }
        }
    }
    kind(cx, root);
    choices(
        cx,
        root.get("enabledByDefaultOnPlatforms"),
        "platform",
        PLATFORMS,
    );
    let capabilities = root
        .get("activation")
        .and_then(|activation| activation.get("onCapabilities"));
    choices(
        cx,
        capabilities,
        "capability",
        &["provider", "channel", "tool", "hook"],
    );
    channels(cx, root);
    id_case(cx, root);
}

fn repeated_keys(cx: &Context, prefix: &str, object: &Node) {
    let mut earlier = HashMap::new();
    for member in object.as_object().unwrap_or_default() {
        if let Some(lost) = earlier.insert(&member.key, member.key_span) {
            let path = quoted(&format!("{prefix}{}", member.key));
            let finding = Finding::new(
                "plugin/repeated-key",
                format!("{path} is set again below, so the host drops this value."),
            );
            cx.report(finding.at(MANIFEST, lost).related(
                MANIFEST,
                member.key_span,
                "this one counts",
            ));
        }
    }
}

fn unknown(cx: &Context, path: &str, member: &Member, fields: Fields, present: &HashSet<&str>) {
    // Prototype keys have a rule of their own.
    if matches!(
        member.key.as_str(),
        "__proto__" | "constructor" | "prototype"
    ) {
        return;
    }
    let message = format!("The host does not know {} and drops it.", quoted(path));
    let finding = Finding::new("plugin/unknown-field", message).at(MANIFEST, member.key_span);
    let known = fields.iter().flat_map(|(_, keys)| keys.iter().copied());
    cx.report(match (home_of(path), nearest(&member.key, known)) {
        (Some(help), _) => finding.help(help),
        (None, Some(meant)) if present.contains(meant) => {
            finding.help(format!("Merge it into `{meant}`."))
        }
        (None, Some(meant)) => finding
            .help(format!("Write `{meant}`."))
            .unsafe_fix(replace(MANIFEST, member.key_span, string(meant))),
        (None, None) => finding,
    });
}

/// Where the host reads what authors often put under another name.
fn home_of(path: &str) -> Option<&'static str> {
    Some(match path {
        "main" | "entry" | "entrypoint" | "entryPoint" | "extensions" => {
            "Name the entry under `openclaw.extensions` in `package.json`."
        }
        "tools" => "List the tools' names under `contracts.tools`.",
        "hooks" | "contracts.hooks" => "Remove it: a hook is registered in code, with `api.on`.",
        "config" | "schema" | "settings" => "Describe the settings under `configSchema`.",
        "providerAuthEnvVars" => "List the variables under `setup.providers[].envVars`.",
        "contracts.memoryEmbeddingProviders" => "List them under `contracts.embeddingProviders`.",
        "minHostVersion" | "engines" => {
            "Write `openclaw.install.minHostVersion` in `package.json`."
        }
        "compat" => "Write `openclaw.compat` in `package.json`.",
        "author" | "license" | "homepage" | "repository" | "keywords" | "dependencies" => {
            "Move it to `package.json`."
        }
        _ => return None,
    })
}

fn mistyped(cx: &Context, path: &str, node: &Node, shape: Shape) {
    let (fits, wanted) = match shape {
        Shape::Special => return,
        Shape::Text => (node.as_str().is_some(), "a string"),
        Shape::Boolean => (node.as_bool().is_some(), "`true` or `false`"),
        Shape::Names => (node.as_array().is_some(), "a list of strings"),
        Shape::List => (node.as_array().is_some(), "a list"),
        Shape::Object => (node.as_object().is_some(), "an object"),
    };
    let report = |path: &str, node: &Node, wanted: &str| {
        let found = if trimmed(node).is_some() {
            "a string".to_owned()
        } else {
            shown(node)
        };
        let message = format!("`{path}` is {found}, not {wanted}, so the host drops it.");
        Finding::new("plugin/mistyped-field", message)
            .at(MANIFEST, node.span)
            .help(format!("Write {wanted}."))
    };
    if fits {
        let items = node
            .as_array()
            .filter(|_| shape == Shape::Names)
            .unwrap_or_default();
        for (index, item) in items
            .iter()
            .enumerate()
            .filter(|(_, item)| trimmed(item).is_none())
        {
            cx.report(report(
                &format!("{path}[{index}]"),
                item,
                "a name in quotes",
            ));
        }
        return;
    }
    let meant = match (shape, trimmed(node)) {
        (Shape::Names, Some(name)) if !name.contains(',') => Some(format!("[{}]", string(name))),
        (Shape::Boolean, Some(flag @ ("true" | "false"))) => Some(flag.to_owned()),
        _ => None,
    };
    let finding = report(path, node, wanted);
    cx.report(match meant {
        Some(meant) => finding
            .help(format!("Write {}.", quoted(&meant)))
            .safe_fix(replace(MANIFEST, node.span, meant)),
        None => finding,
    });
}

fn kind(cx: &Context, root: &Node) {
    let Some(kind) = root.get("kind") else { return };
    for value in kind.as_array().unwrap_or(std::slice::from_ref(kind)) {
        let name = value.as_str().unwrap_or_default();
        if KINDS.contains(&name) {
            continue;
        }
        let message = format!(
            "`kind` is {}, which the host drops: it knows only {}.",
            shown(value),
            alternatives(KINDS)
        );
        let finding = Finding::new("plugin/kind-ignored", message).at(MANIFEST, value.span);
        cx.report(match (name, nearest(name, KINDS.iter().copied())) {
            ("channel", _) => finding.help("Remove `kind`. List the channel under `channels` and describe it under `channelConfigs`."),
            ("tool" | "tools", _) => finding.help("Remove `kind`. List the tools under `contracts.tools`."),
            ("provider", _) => finding.help("Remove `kind`. List the provider under `providers`."),
            (_, Some(meant)) => finding.help(format!("Write `{meant}`.")).unsafe_fix(replace(MANIFEST, value.span, string(meant))),
            _ => finding,
        });
    }
}

fn choices(cx: &Context, list: Option<&Node>, noun: &str, known: &[&str]) {
    for (name, span) in names(list).filter(|(name, _)| !known.contains(name)) {
        let message = format!("The host knows no {noun} {} and drops it.", quoted(name));
        let finding = Finding::new("plugin/mistyped-field", message).at(MANIFEST, span);
        let meant = match name.to_lowercase().as_str() {
            "macos" | "mac" | "osx" => "darwin",
            "windows" => "win32",
            _ => "",
        };
        cx.report(match known.contains(&meant) {
            true => finding.help(format!("Write `{meant}`.")).safe_fix(replace(
                MANIFEST,
                span,
                string(meant),
            )),
            false => finding.help(format!("Write {}.", alternatives(known))),
        });
    }
}

fn channels(cx: &Context, root: &Node) {
    let configs = root
        .get("channelConfigs")
        .map(kept_members)
        .unwrap_or_default();
    let configs: HashMap<_, _> = configs
        .into_iter()
        .map(|member| (member.key.trim(), member))
        .collect();
    for (channel, span) in names(root.get("channels")) {
        let (span, lack) = match configs.get(channel) {
            Some(config)
                if config
                    .node
                    .get("schema")
                    .is_some_and(|schema| schema.as_object().is_some()) =>
            {
                continue;
            }
            Some(config) => (
                config.key_span,
                "has no `schema` object under `channelConfigs`",
            ),
            None => (span, "has no entry under `channelConfigs`"),
        };
        let message = format!(
            "The channel {} {lack}, so the host cannot check or set up its config before the plugin runs.",
            quoted(channel)
        );
        let help = format!(
            "Add `\"channelConfigs\": {{ {}: {{ \"schema\": {{ … }} }} }}`.",
            string(channel)
        );
        cx.report(
            Finding::new("plugin/channel-config-missing", message)
                .at(MANIFEST, span)
                .help(help),
        );
    }
}

fn id_case(cx: &Context, root: &Node) {
    let Some((id, node)) = root.get("id").and_then(|node| Some((trimmed(node)?, node))) else {
        return;
    };
    let lowercase = id.to_lowercase();
    if lowercase != id && lowercase != "node-mcp" {
        let message = format!(
            "The host lower-cases the config key of {} and then reports the plugin as not found.",
            quoted(id)
        );
        let help = format!("Write {} here and in the entry.", quoted(&lowercase));
        cx.report(
            Finding::new("plugin/id-case", message)
                .at(MANIFEST, node.span)
                .help(help),
        );
    }
}
