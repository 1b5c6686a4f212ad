//! `openclaw.plugin.json`: the fields that refuse a plugin, and the types of all the others.

use super::fault::{Expected, Faults, Problem, Stops};
use super::files::{self, Document, Read, trimmed};
use super::{MANIFEST, themes};
use crate::package::Package;
use crate::parse::Node;
use crate::parse::json::Dialect;
use crate::span::Span;

pub(super) const MAX_BYTES: u64 = 256 * 1024;

#[rustfmt::skip]
const CATEGORIES: &[&str] = &[
    "agent-orchestration", "agent-runtimes", "channels", "context", "data-analytics",
    "developer-tools", "documents-files", "finance-payments", "inbox-collaboration",
    "infrastructure", "integrations", "media", "memory", "models", "other", "productivity",
    "research", "sales-marketing", "scheduling", "security", "voice", "web",
    "gateway", "runtime", "tools",
];

pub const KINDS: &[&str] = &["memory", "context-engine"];

#[rustfmt::skip]
pub const PLATFORMS: &[&str] = &[
    "aix", "android", "cygwin", "darwin", "freebsd", "haiku", "linux", "netbsd", "openbsd",
    "sunos", "win32",
];

/// The type that the host keeps a lenient field with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Text,
    Boolean,
    Names,
    List,
    Object,
    /// Checked by a rule of its own.
    Special,
}

pub type Fields = &'static [(Shape, &'static [&'static str])];

#[rustfmt::skip]
pub const FIELDS: Fields = &[
    (Shape::Special, &[
        "id", "configSchema", "categories", "backupResources", "dashboard", "controlUi", "themes",
        "kind", "$schema",
    ]),
    (Shape::Text, &["name", "description", "version", "providerCatalogEntry", "capabilityCatalogEntry"]),
    (Shape::Boolean, &["enabledByDefault", "doctorHealthChecks"]),
    (Shape::Names, &[
        "channels", "providers", "skills", "cliBackends", "requiresPlugins", "legacyPluginIds",
        "enabledByDefaultOnPlatforms", "autoEnableWhenConfiguredProviders", "syntheticAuthRefs",
        "nonSecretAuthMarkers",
    ]),
    (Shape::List, &[
        "commandAliases", "cliCommands", "providerAuthChoices", "providerEndpoints", "qaRunners",
        "configGroups", "decisionModels", "sessionRouteStateOwners",
    ]),
    (Shape::Object, &[
        "contracts", "activation", "setup", "uiHints", "configContracts", "channelConfigs",
        "channelAccountKeyPolicies", "mcpServers", "toolMetadata", "catalog", "doctorContract",
        "secretProviderIntegrations", "transcriptSources", "modelSupport", "modelCatalog",
        "modelPricing", "modelIdNormalization", "providerRequest", "providerAuthAliases",
        "providerUsageAuthEnvVars", "mediaUnderstandingProviderMetadata",
        "imageGenerationProviderMetadata", "videoGenerationProviderMetadata",
        "musicGenerationProviderMetadata",
    ]),
];

#[rustfmt::skip]
pub const CONTRACT_FIELDS: Fields = &[(Shape::Names, &[
    "tools", "trustedToolPolicies", "agentToolResultMiddleware", "gatewayMethodDispatch",
    "codeModeExecutors", "embeddedExtensionFactories", "documentExtractors", "webContentExtractors",
    "decisionProviders", "embeddingProviders", "externalAuthProviders", "imageGenerationProviders",
    "mediaUnderstandingProviders", "migrationProviders", "musicGenerationProviders",
    "realtimeTranscriptionProviders", "realtimeVoiceProviders", "speechProviders",
    "transcriptSourceProviders", "usageProviders", "videoGenerationProviders", "webFetchProviders",
    "webSearchProviders", "workerProviders",
])];

#[rustfmt::skip]
pub const ACTIVATION_FIELDS: Fields = &[
    (Shape::Boolean, &["onStartup"]),
    (Shape::Names, &[
        "onProviders", "onAgentHarnesses", "onCommands", "onChannels", "onRoutes", "onConfigPaths",
        "onCapabilities",
    ]),
];

pub(super) fn load(package: &Package, faults: &mut Faults) -> Option<Document> {
    let document = match files::read(package, MANIFEST, Dialect::Json5, MAX_BYTES) {
        Read::Parsed(document) => document,
        Read::Missing => {
            faults.add(Stops::Load, MANIFEST, None, Problem::NoManifest);
            return None;
        }
        Read::Refused(problem, span) => {
            faults.add(Stops::Load, MANIFEST, span, problem);
            return None;
        }
    };
    let root = &document.root;
    let mut check = Check(faults);
    if !check.object("", root) {
        return None;
    }
    let id = check.id(root);
    check.required(root, "", "configSchema", Expected::Object, |schema| {
        schema.as_object().is_some()
    });
    for member in files::kept_members(root) {
        match member.key.as_str() {
            "categories" => check.categories(&member.node),
            "backupResources" => check.backup_resources(&member.node),
            "dashboard" => check.dashboard(&member.node),
            "controlUi" => check.control_ui(&member.node),
            "themes" => themes::check(&mut check, &member.node, id),
            _ => {}
        }
    }
    Some(document)
}

/// Records each value that refuses the manifest.
pub(super) struct Check<'f>(&'f mut Faults);

impl Check<'_> {
    pub fn refuse(&mut self, span: Span, problem: Problem) {
        self.0.add(Stops::Load, MANIFEST, Some(span), problem);
    }

    pub fn expect(&mut self, holds: bool, path: &str, expected: Expected, node: &Node) -> bool {
        if !holds {
            self.refuse(node.span, Problem::field(path, expected, Some(node)));
        }
        holds
    }

    pub fn object(&mut self, path: &str, node: &Node) -> bool {
        self.expect(node.as_object().is_some(), path, Expected::Object, node)
    }

    /// The items with their paths, also of a list of the wrong length.
    pub fn list<'n>(
        &mut self,
        path: &str,
        node: &'n Node,
        min: usize,
        max: usize,
    ) -> Vec<(String, &'n Node)> {
        let expected = match (min, max) {
            (0, usize::MAX) => Expected::List,
            _ => Expected::ListOf { min, max },
        };
        let fits = node
            .as_array()
            .is_some_and(|items| (min..=max).contains(&items.len()));
        self.expect(fits, path, expected, node);
        let items = node.as_array().unwrap_or_default().iter().enumerate();
        items
            .map(|(index, item)| (format!("{path}[{index}]"), item))
            .collect()
    }

    /// Whether `node` is an object; any key of it outside `known` is refused.
    pub fn closed(&mut self, path: &str, node: &Node, known: &'static [&'static str]) -> bool {
        for member in node.as_object().unwrap_or_default() {
            if !known.contains(&member.key.as_str()) {
                let (path, key) = (path.to_owned(), member.key.clone());
                self.refuse(member.key_span, Problem::UnknownKey { path, key, known });
            }
        }
        self.object(path, node)
    }

    pub fn required<'n>(
        &mut self,
        parent: &'n Node,
        path: &str,
        key: &str,
        expected: Expected,
        test: impl Fn(&Node) -> bool,
    ) -> Option<&'n Node> {
        let path = if path.is_empty() {
            key.to_owned()
        } else {
            format!("{path}.{key}")
        };
        let Some(node) = parent.get(key) else {
            self.refuse(parent.span, Problem::field(path, expected, None));
            return None;
        };
        self.expect(test(node), &path, expected, node)
            .then_some(node)
    }

    fn id<'n>(&mut self, root: &'n Node) -> Option<&'n Node> {
        let node = self.required(root, "", "id", Expected::Text, |id| trimmed(id).is_some())?;
        let id = trimmed(node)?;
        if id.to_lowercase() == "node-mcp" {
            self.refuse(node.span, Problem::ReservedId(id.to_owned()));
        } else if !is_installable_id(id) {
            self.0.add(
                Stops::Install,
                MANIFEST,
                Some(node.span),
                Problem::UnsafeId(id.to_owned()),
            );
        }
        Some(node)
    }

    fn categories(&mut self, node: &Node) {
        let mut seen = Vec::new();
        for (path, item) in self.list("categories", node, 1, 3) {
            let name = item.as_str().unwrap_or_default();
            if seen.contains(&name) {
                let (path, value) = ("categories".to_owned(), name.to_owned());
                self.refuse(item.span, Problem::Repeated { path, value });
            } else if self.expect(
                CATEGORIES.contains(&name),
                &path,
                Expected::OneOf(CATEGORIES),
                item,
            ) {
                seen.push(name);
            }
        }
    }

    fn backup_resources(&mut self, node: &Node) {
        for (path, item) in self.list("backupResources", node, 0, usize::MAX) {
            if !self.closed(&path, item, &["disposition", "scope", "relativePath"]) {
                continue;
            }
            let choices: [(_, &[_]); 2] = [
                ("disposition", &["include", "regenerable"]),
                ("scope", &["state", "agent"]),
            ];
            for (key, values) in choices {
                self.required(
                    item,
                    &path,
                    key,
                    Expected::OneOf(values),
                    text(|value| values.contains(&value)),
                );
            }
            self.required(
                item,
                &path,
                "relativePath",
                Expected::RelativePath,
                text(is_strictly_relative),
            );
        }
    }

    fn dashboard(&mut self, node: &Node) {
        self.object("dashboard", node);
        for key in ["dataBindings", "actionVerbs"] {
            let Some(list) = node.get(key) else { continue };
            for (path, item) in self.list(&format!("dashboard.{key}"), list, 0, usize::MAX) {
                if !self.object(&path, item) {
                    continue;
                }
                self.required(item, &path, "id", Expected::CapabilityId, |id| {
                    trimmed(id).is_some_and(|id| is_lowercase_id(id, "._-"))
                });
                for key in ["method", "description"] {
                    self.required(item, &path, key, Expected::Text, |value| {
                        trimmed(value).is_some()
                    });
                }
                if let Some(shape) = item.get("paramShape").filter(|_| key == "actionVerbs") {
                    self.object(&format!("{path}.paramShape"), shape);
                }
            }
        }
    }

    fn control_ui(&mut self, node: &Node) {
        if !self.closed("controlUi", node, &["entry", "styles"]) {
            return;
        }
        let is_asset = |path: &str, suffix| path.len() <= 512 && is_portable_file(path, suffix);
        let entry = self.required(
            node,
            "controlUi",
            "entry",
            Expected::UiEntry,
            text(|entry| {
                let entry = undotted(entry);
                entry
                    .strip_prefix("dist/")
                    .is_some_and(|rest| rest.contains('/'))
                    && (is_asset(entry, ".js") || is_asset(entry, ".mjs"))
            }),
        );
        let entry = entry
            .and_then(Node::as_str)
            .map(undotted)
            .unwrap_or_default();
        let folder = &entry[..entry.rfind('/').map_or(0, |at| at + 1)];
        let Some(styles) = node.get("styles") else {
            return;
        };
        for (path, item) in self.list("controlUi.styles", styles, 0, 16) {
            let style = undotted(item.as_str().unwrap_or_default());
            self.expect(
                style.starts_with(folder) && is_asset(style, ".css"),
                &path,
                Expected::UiStyle,
                item,
            );
        }
    }
}

/// A test of strings as a test of values.
pub(super) fn text(test: impl Fn(&str) -> bool) -> impl Fn(&Node) -> bool {
    move |node| node.as_str().is_some_and(&test)
}

pub(super) fn undotted(path: &str) -> &str {
    path.strip_prefix("./").unwrap_or(path)
}

/// Lower-case letters and digits, with `marks` anywhere but at the start.
pub fn is_lowercase_id(id: &str, marks: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
    id.starts_with(is_plain) && id.chars().all(|c| is_plain(c) || marks.contains(c))
}

/// A relative path of plain ASCII names, none of them hidden.
pub(super) fn is_portable_file(path: &str, suffix: &str) -> bool {
    path.strip_suffix(suffix).is_some_and(|stem| {
        stem.split('/').all(|name| {
            !name.is_empty()
                && !name.starts_with('.')
                && name
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
        })
    })
}

fn is_plain_part(part: &str) -> bool {
    !matches!(part, "" | "." | "..") && !part.contains('\\')
}

fn is_installable_id(id: &str) -> bool {
    match id.split_once('/') {
        None => is_plain_part(id) && !id.starts_with('@'),
        Some((scope, name)) => {
            scope.len() > 1
                && scope.starts_with('@')
                && !name.contains('/')
                && is_plain_part(scope)
                && is_plain_part(name)
        }
    }
}

fn is_strictly_relative(path: &str) -> bool {
    let has_scheme = path.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "+.-".contains(c))
    });
    !has_scheme && !path.contains('\0') && path.split('/').all(is_plain_part)
}
