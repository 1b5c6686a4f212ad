//! The credentials in `openclaw.json`. The rest of the host's schema is checked only at the top level.

mod slots;

use self::slots::Slot;
use super::document::{Document, members};
use super::fault::{Checker, Expected, Fault, Part};
use super::path::dotted;
use super::refs::{self, SOURCES};
use super::resolve::{Providers, Unresolved};
use super::{providers, targets};
use crate::host::Outcome;
use crate::package::Package;
use crate::parse::frontmatter::javascript::trim;
use crate::parse::json::Dialect;
use crate::parse::{Node, Value};
use crate::span::Span;

pub const REDACTED: &str = "__OPENCLAW_REDACTED__";
const RETIRED_MARKERS: [&str; 2] = ["secretref-env:", "__env__:"];
/// Each value is looked up by its path and keeps it, so both are bounded against a hostile file.
pub const MAX_VALUES: usize = 100_000;
const MAX_KEY_CHARS: usize = 80;
const MAX_PATH_SEGMENTS: usize = 16;
#[rustfmt::skip]
const TOP_LEVEL_KEYS: &[&str] = &[
    "$schema", "$include", "meta", "env", "wizard", "diagnostics", "logging", "update", "telemetry", "browser", "ui",
    "secrets", "auth", "accessGroups", "acp", "models", "nodeHost", "agents", "worktreeRoot", "worktreeAcceleration",
    "tools", "security", "bindings", "broadcast", "attachments", "messages", "tts", "commands", "approvals", "session",
    "cron", "transcripts", "hooks", "channels", "discovery", "talk", "gateway", "cloudWorkers", "desktop", "memory",
    "mcp", "skills", "plugins", "surfaces", "proxy",
];

pub struct Config {
    pub document: Document,
    pub survey: Survey,
}

/// What a walk over the config finds.
#[derive(Default)]
pub struct Survey {
    /// Each of these makes the config invalid.
    pub shape_faults: Vec<Fault>,
    /// The same, in plugin settings that a fresh host does not validate.
    pub plugin_faults: Vec<Fault>,
    pub unresolved: Vec<(Span, Unresolved)>,
    pub values: Vec<ConfigValue>,
    /// The alias that an `env` ref should name.
    pub env_provider: String,
    /// The walk stopped at its limit.
    pub is_cut_short: bool,
}

pub struct ConfigValue {
    pub path: Vec<String>,
    pub span: Span,
    /// A string's content or a number's digits; otherwise empty.
    pub text: String,
    pub meaning: Meaning,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A credential written out where the host looks for one.
    Plaintext {
        takes_ref: bool,
    },
    /// A secret by its name or its place, which the host redacts too.
    OtherSecret,
    /// Inside a credential that is an object or a list, so perhaps the secret itself.
    Stray,
    Ordinary,
    RetiredMarker {
        variable: String,
    },
    /// A ref where the host's schema has none.
    MisplacedRef {
        variable: Option<String>,
    },
    /// `source` and `id` among other keys, where no schema stops it.
    RefLookalike,
    Moved {
        to: Vec<String>,
    },
}

impl Config {
    pub fn load(package: &Package) -> Self {
        let document = Document::read(package, Dialect::Json5);
        let survey = document.root.as_ref().map(Survey::of).unwrap_or_default();
        Self { document, survey }
    }

    pub fn outcome(&self) -> Outcome {
        let loads = self.document.parses() && self.survey.first_refusal().is_none();
        Outcome {
            loads,
            ..Outcome::default()
        }
    }
}

impl Survey {
    pub(super) fn of(root: &Node) -> Self {
        let providers = Providers::new(Some(root), None);
        let survey = Self {
            env_provider: providers.default_alias("env").to_owned(),
            ..Self::default()
        };
        let mut walk = Walk {
            survey,
            providers,
            path: Vec::new(),
            visited: 0,
        };
        let mut checker = Checker::new(&mut walk.survey.shape_faults, Part::Structure, "");
        if checker.value(root, Expected::Object) {
            checker.only_keys(root, TOP_LEVEL_KEYS);
            if let Some(secrets) = checker.optional(root, "secrets", Expected::Object) {
                check_secrets_section(&mut checker.at("secrets"), secrets);
            }
            walk.children(root, false);
        }
        walk.survey
    }

    /// The path of the first thing found that makes the host refuse the config.
    pub(super) fn first_refusal(&self) -> Option<String> {
        let is_refused = |value: &&ConfigValue| {
            matches!(
                value.meaning,
                Meaning::MisplacedRef { .. } | Meaning::Moved { .. }
            )
        };
        let shape = self.shape_faults.first().map(Fault::path);
        shape.or_else(|| Some(dotted(&self.values.iter().find(is_refused)?.path)))
    }
}

fn check_secrets_section(checker: &mut Checker, secrets: &Node) {
    checker.part = Part::Provider;
    checker.only_keys(
        secrets,
        &["providers", "defaults", "egressProxy", "$include"],
    );
    let listed = checker
        .optional(secrets, "providers", Expected::Object)
        .map(members);
    for provider in listed.unwrap_or_default() {
        if !matches!(provider.key.as_str(), "$include" | "__proto__")
            && !is_assembled(&provider.node)
        {
            providers::check(
                &mut checker.at("providers").at(&provider.key),
                &provider.node,
            );
        }
    }
    if let Some(defaults) = checker
        .optional(secrets, "defaults", Expected::Object)
        .filter(|node| !is_assembled(node))
    {
        let mut checker = checker.at("defaults");
        checker.only_keys(defaults, SOURCES);
        for source in SOURCES {
            checker.optional(defaults, source, Expected::Alias);
        }
    }
}

/// Whether the host fills in a file or a variable before it validates the value.
fn is_assembled(node: &Node) -> bool {
    match &node.value {
        Value::String(text) => refs::has_substitution(text),
        Value::Array(items) => items.iter().any(is_assembled),
        Value::Object(members) => members
            .iter()
            .any(|member| member.key == "$include" || is_assembled(&member.node)),
        _ => false,
    }
}

struct Walk<'n> {
    survey: Survey,
    providers: Providers<'n>,
    path: Vec<String>,
    visited: usize,
}

impl Walk<'_> {
    /// `is_secret`: the values lie inside a credential.
    fn children(&mut self, node: &Node, is_secret: bool) {
        let keyed = members(node).into_iter().map(|member| {
            (
                member.key.chars().take(MAX_KEY_CHARS).collect(),
                &member.node,
            )
        });
        let items = node.as_array().unwrap_or_default().iter().enumerate();
        for (key, child) in keyed.chain(items.map(|(index, item)| (index.to_string(), item))) {
            self.visited += 1;
            if self.visited > MAX_VALUES {
                self.survey.is_cut_short = true;
                return;
            }
            self.path.push(key);
            match &child.value {
                Value::String(_) | Value::Number(_) if is_secret => {
                    self.note(child, Meaning::Stray)
                }
                _ if is_secret => self.children(child, true),
                _ => self.visit(child),
            }
            self.path.pop();
        }
    }

    fn note(&mut self, node: &Node, meaning: Meaning) {
        let text = node
            .as_str()
            .map(str::to_owned)
            .or_else(|| Some(node.as_f64()?.to_string()));
        let path = self.path[..self.path.len().min(MAX_PATH_SEGMENTS)].to_vec();
        self.survey.values.push(ConfigValue {
            path,
            span: node.span,
            text: text.unwrap_or_default(),
            meaning,
        });
    }

    fn visit(&mut self, node: &Node) {
        // What has moved is reported once, and then read as it will be at its new place.
        if let Some(to) = targets::moved(&self.path) {
            if self.path.len() > 1 {
                self.note(node, Meaning::Moved { to: to.clone() });
            }
            let written = std::mem::replace(&mut self.path, to);
            self.visit_in_place(node);
            self.path = written;
        } else {
            self.visit_in_place(node);
        }
    }

    fn visit_in_place(&mut self, node: &Node) {
        let slot = slots::of(&self.path, node.as_object().is_some());
        let has_secret_name = self
            .path
            .last()
            .is_some_and(|name| slots::is_secret_name(name));
        let source = node.get("source").and_then(Node::as_str);
        let looks_like_ref = source.is_some() && node.get("id").and_then(Node::as_str).is_some();
        let has_ref_source = source.is_some_and(|source| SOURCES.contains(&source));
        match (&node.value, slot) {
            (Value::String(text), _) => {
                self.note(node, self.meaning(trim(text), slot, has_secret_name))
            }
            (_, Slot::Credential { is_validated }) => self.credential(node, is_validated),
            (_, Slot::TextOnly | Slot::Fixed) if looks_like_ref && has_ref_source => {
                let id = node
                    .get("id")
                    .and_then(Node::as_str)
                    .filter(|id| source == Some("env") && refs::is_env_id(id));
                self.note(
                    node,
                    Meaning::MisplacedRef {
                        variable: id.map(str::to_owned),
                    },
                );
                self.other_keys_of_ref(node);
            }
            (_, Slot::Open)
                if looks_like_ref
                    && (has_ref_source || has_secret_name)
                    && members(node).iter().any(|member| !is_ref_key(&member.key)) =>
            {
                self.note(node, Meaning::RefLookalike);
                self.other_keys_of_ref(node);
            }
            (_, Slot::Open) if looks_like_ref && has_secret_name => self.credential(node, false),
            (_, Slot::TextOnly)
                if !matches!(self.path[0].as_str(), "mcp" | "channels" | "secrets")
                    && !is_assembled(node) =>
            {
                Checker::new(
                    &mut self.survey.shape_faults,
                    Part::Structure,
                    dotted(&self.path),
                )
                .value(node, Expected::Text);
                self.note(node, Meaning::Stray);
                self.children(node, true);
            }
            (Value::Number(_), _) => self.note(node, Meaning::Ordinary),
            _ => self.children(node, false),
        }
    }

    fn meaning(&self, text: &str, slot: Slot, has_secret_name: bool) -> Meaning {
        let takes_ref = matches!(slot, Slot::Credential { .. });
        let is_known_place = takes_ref || slot == Slot::TextOnly;
        if let Some(variable) = RETIRED_MARKERS
            .iter()
            .find_map(|marker| text.strip_prefix(marker))
        {
            return Meaning::RetiredMarker {
                variable: variable.to_owned(),
            };
        }
        let is_kept_elsewhere = refs::has_substitution(text)
            || slot != Slot::TextOnly && refs::env_shorthand(text).is_some()
            || slots::is_marker(&self.path, text);
        if text.is_empty() || text.contains(REDACTED) || is_kept_elsewhere {
            Meaning::Ordinary
        } else if is_known_place && slots::holds_secret(&self.path) {
            Meaning::Plaintext { takes_ref }
        } else if has_secret_name {
            Meaning::OtherSecret
        } else {
            Meaning::Ordinary
        }
    }

    /// Anything but a string at a path that takes a ref.
    fn credential(&mut self, node: &Node, is_validated: bool) {
        let is_object = node.as_object().is_some();
        if is_object
            && node.get("source").is_none()
            && self
                .path
                .last()
                .is_some_and(|name| name == "serviceAccount")
        {
            self.note(node, Meaning::Plaintext { takes_ref: true });
            return self.children(node, true);
        }
        match node.value {
            Value::Number(_) => self.note(node, Meaning::OtherSecret),
            _ => self.other_keys_of_ref(node),
        }
        if is_object && is_assembled(node) {
            return;
        }
        let faults = if is_validated {
            &mut self.survey.shape_faults
        } else {
            &mut self.survey.plugin_faults
        };
        let mut checker = Checker::new(faults, Part::Ref, dotted(&self.path));
        if checker.value(node, Expected::TextOrRef)
            && let Some(secret) = refs::check(&mut checker, node)
        {
            self.survey
                .unresolved
                .extend(self.providers.resolve(&secret));
        }
    }

    /// Whatever else is put into a ref, such as a `value`, is likely the secret itself.
    fn other_keys_of_ref(&mut self, node: &Node) {
        let others = members(node)
            .into_iter()
            .filter(|member| !is_ref_key(&member.key));
        let value = node.as_array().map_or_else(
            || Value::Object(others.cloned().collect()),
            |_| node.value.clone(),
        );
        self.children(
            &Node {
                value,
                span: node.span,
            },
            true,
        );
    }
}

fn is_ref_key(key: &str) -> bool {
    matches!(key, "source" | "provider" | "id")
}
