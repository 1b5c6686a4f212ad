//! What `openclaw secrets apply` makes of a plan.

use super::config::Survey;
use super::document::{Document, members};
use super::fault::{Checker, Expected, Fault, MAX_FAULTS, Part};
use super::path::{self, PROTOTYPE_KEYS, PathError};
use super::resolve::{Providers, Unresolved, plugin_blocker};
use super::targets::{self, Target};
use super::{providers, refs};
use crate::host::Outcome;
use crate::package::Package;
use crate::parse::frontmatter::javascript::{self, trim};
use crate::parse::json::Dialect;
use crate::parse::{Node, Value};
use crate::settings::HostSettings;
use crate::span::Span;

#[derive(Default)]
pub struct Plan {
    pub document: Document,
    /// Values of the wrong shape. Each fails the structure check.
    pub shape_faults: Vec<Fault>,
    pub faults: Vec<(Span, PlanFault)>,
    /// Refs that pass the structure check and then cannot be resolved.
    pub unresolved: Vec<(Span, Unresolved)>,
    /// The first `exec` source, which makes writing the plan need `--allow-exec`.
    pub first_exec: Option<Span>,
    /// Why the user's config keeps any plan from being applied: the path of its first fault.
    pub config_fault: Option<String>,
}

#[derive(Debug)]
pub enum PlanFault {
    UnknownType {
        name: String,
        nearest: Option<&'static str>,
        retarget: Option<Box<Retarget>>,
    },
    /// The path is a credential, but one that cannot take a ref.
    Unsupported {
        path: String,
    },
    NeedsPlugin {
        name: String,
        plugin: String,
        is_documented: bool,
    },
    MalformedPath(PathError),
    PrototypeSegment(String),
    SegmentsDisagree {
        parsed: Vec<String>,
    },
    PathDoesNotFit {
        name: String,
        pattern: String,
        has_extra_segments: bool,
        retarget: Option<Box<Retarget>>,
    },
    /// `wanted` is the segment that the type designates, if it designates one.
    IdMismatch {
        key: &'static str,
        wanted: Option<String>,
    },
    /// The structure check passes these two.
    NoAuthProfileProvider,
    PluginBlocked {
        plugin: String,
        setting: String,
    },
}

/// The valid target that a wrong one most likely means.
#[derive(Debug)]
pub struct Retarget {
    pub name: &'static str,
    pub segments: Vec<String>,
    pub has_moved: bool,
    /// The target as written.
    pub written: Node,
}

impl Plan {
    pub fn load(package: &Package, settings: &HostSettings) -> Self {
        let document = Document::read(package, Dialect::Strict);
        let mut plan = Self::default();
        if let Some(root) = &document.root {
            plan.check(root, settings.config.as_ref());
        }
        Self { document, ..plan }
    }

    pub fn outcome(&self) -> Outcome {
        let passes = |(_, fault): &(Span, PlanFault)| !fault.fails_structure_check();
        let loads = self.document.parses()
            && self.shape_faults.is_empty()
            && self.faults.iter().all(passes);
        Outcome {
            loads,
            ..Outcome::default()
        }
    }

    fn checker(&mut self, field: &str) -> Checker<'_> {
        Checker::new(&mut self.shape_faults, Part::Structure, field)
    }

    fn check(&mut self, root: &Node, config: Option<&Node>) {
        let mut checker = self.checker("");
        if !checker.value(root, Expected::Object) {
            return;
        }
        checker.required(root, "version", Expected::One);
        checker.required(root, "protocolVersion", Expected::One);
        let targets = checker
            .required(root, "targets", Expected::List)
            .and_then(Node::as_array);
        checker.part = Part::Provider;
        checker.list(root, "providerDeletes", Expected::List, Expected::Alias);
        let upserts = checker
            .optional(root, "providerUpserts", Expected::Object)
            .map(members);

        let providers = Providers::new(config, Some(root));
        let mut refusals = 0;
        for (index, target) in targets.unwrap_or_default().iter().enumerate() {
            let before = self.faults.len();
            self.check_target(target, &format!("targets[{index}]"), &providers);
            refusals += self.faults[before..]
                .iter()
                .filter(|(_, fault)| fault.fails_structure_check())
                .count();
            if refusals + self.shape_faults.len() >= MAX_FAULTS {
                break;
            }
        }
        for upsert in upserts.unwrap_or_default() {
            let mut checker =
                Checker::new(&mut self.shape_faults, Part::Provider, "providerUpserts");
            let mut checker = checker.at(&upsert.key);
            checker.value(
                &Node {
                    value: Value::String(upsert.key.clone()),
                    span: upsert.key_span,
                },
                Expected::Alias,
            );
            providers::check(&mut checker, &upsert.node);
            self.note_exec(&upsert.node);
            self.faults
                .extend(config.and_then(|config| blocked_integration(&upsert.node, config)));
        }
        self.config_fault = config.and_then(|config| Survey::of(config).first_refusal());
    }

    fn note_exec(&mut self, holder: &Node) {
        let source = holder
            .get("source")
            .filter(|source| source.as_str() == Some("exec"));
        self.first_exec = self.first_exec.or(source.map(|source| source.span));
    }

    fn check_target(&mut self, node: &Node, field: &str, providers: &Providers) {
        let mut checker = self.checker(field);
        if !checker.value(node, Expected::Object) {
            return;
        }
        let name = checker.required(node, "type", Expected::NonBlankText);
        let path = checker.required(node, "path", Expected::NonBlankText);
        let listed = checker.optional(node, "pathSegments", Expected::List);
        checker.part = Part::Ref;
        if let Some(secret) = checker.required(node, "ref", Expected::Ref) {
            let valid = refs::check(&mut checker.at("ref"), secret);
            self.unresolved
                .extend(valid.and_then(|valid| providers.resolve(&valid)));
            self.note_exec(secret);
        }

        let segments = path.and_then(|path| {
            segments(path, listed)
                .map_err(|fault| self.faults.push(fault))
                .ok()
        });
        let located = path.zip(segments.as_deref());
        let Some(target) = name.and_then(|name| self.find_target(node, name, located)) else {
            return;
        };
        if let Some(segments) = segments.filter(|segments| target.fits(segments)) {
            let ids = [
                ("providerId", target.provider_id_segment),
                ("accountId", target.account_id_segment),
            ];
            for (key, index) in ids {
                self.check_id(node, key, index.and_then(|index| segments.get(index)));
            }
        }
        if target.is_auth_profile() {
            let mut checker = self.checker(field);
            checker.required(node, "agentId", Expected::NonBlankText);
            checker.optional(node, "authProfileProvider", Expected::NonBlankText);
            if node.get("authProfileProvider").is_none() {
                self.faults
                    .push((path.unwrap_or(node).span, PlanFault::NoAuthProfileProvider));
            }
        }
    }

    /// The target of that type, with a fault for whatever keeps a fresh host from taking it.
    fn find_target(
        &mut self,
        node: &Node,
        name_node: &Node,
        located: Option<(&Node, &[String])>,
    ) -> Option<Target> {
        let name = name_node.as_str()?.to_owned();
        let segments = located.map(|(_, segments)| segments).unwrap_or_default();
        if let Some((path, _)) = located.filter(|_| targets::is_unsupported(segments)) {
            self.faults.push((
                path.span,
                PlanFault::Unsupported {
                    path: path::dotted(segments),
                },
            ));
            return None;
        }
        let documented = targets::named(&name)
            .max_by_key(|target| target.fits(segments))
            .cloned();
        let is_documented = documented.is_some();
        let Some(target) = documented.or_else(|| Target::of_unknown_plugin(&name)) else {
            let (nearest, retarget) = (targets::nearest_type(&name), Retarget::of(node, segments));
            self.faults.push((
                name_node.span,
                PlanFault::UnknownType {
                    name,
                    nearest,
                    retarget,
                },
            ));
            return None;
        };
        if let Some((path, _)) = located.filter(|_| !target.fits(segments)) {
            let fault = PlanFault::PathDoesNotFit {
                name: name.clone(),
                pattern: target.path_pattern.clone(),
                has_extra_segments: segments.len() > target.path_pattern.split('.').count(),
                retarget: Retarget::of(node, segments),
            };
            self.faults.push((path.span, fault));
        }
        if let Some(plugin) = target.plugin.clone().filter(|_| !target.stock) {
            self.faults.push((
                name_node.span,
                PlanFault::NeedsPlugin {
                    name,
                    plugin,
                    is_documented,
                },
            ));
        }
        Some(target)
    }

    fn check_id(&mut self, target: &Node, key: &'static str, wanted: Option<&String>) {
        let Some(id) = target.get(key) else {
            return;
        };
        // The host skips a falsy id, and fails on calling `trim` on any other that is no string.
        let passes = match &id.value {
            Value::String(text) => trim(text).is_empty() || Some(text) == wanted,
            value => matches!(value, Value::Null | Value::Bool(false) | Value::Number(0.0)),
        };
        if !passes {
            self.faults.push((
                id.span,
                PlanFault::IdMismatch {
                    key,
                    wanted: wanted.cloned(),
                },
            ));
        }
    }
}

impl PlanFault {
    fn fails_structure_check(&self) -> bool {
        !matches!(
            self,
            Self::NoAuthProfileProvider | Self::PluginBlocked { .. }
        )
    }
}

impl Retarget {
    fn of(written: &Node, segments: &[String]) -> Option<Box<Self>> {
        let moved = targets::moved(segments);
        let has_moved = moved.is_some();
        let segments = moved.unwrap_or_else(|| segments.to_vec());
        let name = &targets::at(&segments)?.name;
        Some(Box::new(Self {
            name,
            segments,
            has_moved,
            written: written.clone(),
        }))
    }
}

/// The segments that the host matches: `pathSegments` where they agree with `path`, else the path's.
fn segments(path: &Node, listed: Option<&Node>) -> Result<Vec<String>, (Span, PlanFault)> {
    let text = trim(path.as_str().unwrap_or_default());
    let parsed = path::parse(text).map_err(|error| (path.span, PlanFault::MalformedPath(error)))?;
    let forbid = |segments: &[String], span: Span| match segments
        .iter()
        .find(|segment| PROTOTYPE_KEYS.contains(&segment.as_str()))
    {
        Some(segment) => Err((span, PlanFault::PrototypeSegment(segment.clone()))),
        None => Ok(()),
    };
    forbid(&parsed, path.span)?;
    let Some((span, items @ [_, ..])) =
        listed.and_then(|listed| Some((listed.span, listed.as_array()?)))
    else {
        return Ok(parsed);
    };
    let texts = items
        .iter()
        .map(|item| trim(&javascript::string(item)).to_owned());
    let listed: Vec<String> = texts.filter(|text| !text.is_empty()).collect();
    forbid(&listed, span)?;
    match listed == parsed || listed.join(".") == text {
        true => Ok(listed),
        false => Err((span, PlanFault::SegmentsDisagree { parsed })),
    }
}

fn blocked_integration(provider: &Node, config: &Node) -> Option<(Span, PlanFault)> {
    let id = provider.get("pluginIntegration")?.get("pluginId")?;
    let plugin = id.as_str()?.to_owned();
    let setting = plugin_blocker(config, &plugin)?;
    Some((id.span, PlanFault::PluginBlocked { plugin, setting }))
}
