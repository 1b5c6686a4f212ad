//! Plugins in the formats of other agents, which the host takes as content.

use super::MANIFEST;
use super::entries::INDEX_FILES;
use super::fault::{Expected, Fault, Problem, Stops};
use super::files::{self, Document, Read, is_present, trimmed};
use super::manifest::MAX_BYTES;
use crate::package::Package;
use crate::parse::Node;
use crate::parse::json::Dialect;

/// In the order in which the host looks for them.
pub const MANIFESTS: [&str; 3] = [CODEX, CURSOR, CLAUDE];
const CODEX: &str = ".codex-plugin/plugin.json";
const CURSOR: &str = ".cursor-plugin/plugin.json";
const CLAUDE: &str = ".claude-plugin/plugin.json";
const AGENT: &str = "plugin.json";
const AGENT_SCHEMA: &str = "https://agent-plugins.org/schemas/1.0.0/plugin.schema.json";

/// Any of these makes a folder with no manifest and no index file a bundle.
#[rustfmt::skip]
const MARKERS: [&str; 7] = [
    "skills", "commands", "agents", "hooks/hooks.json", ".mcp.json", ".lsp.json", "settings.json",
];

pub struct Bundle {
    pub id: String,
    pub manifest: Option<Document>,
    pub skill_roots: Vec<String>,
}

/// Nothing if the folder is no bundle.
pub(super) fn load(package: &Package) -> Option<Result<Bundle, Fault>> {
    let path = detect(package)?;
    let fault = |span, problem| {
        Some(Err(Fault {
            stops: Stops::Load,
            file: path.to_owned(),
            span,
            problem,
        }))
    };
    let manifest = match files::read(package, path, Dialect::Json5, MAX_BYTES) {
        Read::Missing => None,
        Read::Refused(problem, span) => return fault(span, problem),
        Read::Parsed(Document { root, .. }) if root.as_object().is_none() => {
            return fault(
                Some(root.span),
                Problem::field("", Expected::Object, Some(&root)),
            );
        }
        Read::Parsed(document) => Some(document),
    };
    let root = manifest.as_ref().map(|document| &document.root);
    let name = root.and_then(|root| root.get("name"));
    if path == AGENT && name.and_then(trimmed).is_none() {
        return fault(
            name.or(root).map(|node| node.span),
            Problem::field("name", Expected::Text, name),
        );
    }
    Some(Ok(Bundle {
        id: slug(name.and_then(trimmed).unwrap_or(&package.root.folder_name)),
        skill_roots: skill_roots(path, root),
        manifest,
    }))
}

/// The path of the bundle's manifest, which for a Claude bundle need not exist.
fn detect(package: &Package) -> Option<&'static str> {
    let has = |path: &&str| is_present(package, path);
    if let Some(path) = MANIFESTS.into_iter().find(has) {
        return Some(path);
    }
    if has(&MANIFEST) {
        return None;
    }
    if let Read::Parsed(document) = files::read(package, AGENT, Dialect::Strict, MAX_BYTES)
        && document.root.get("$schema").and_then(Node::as_str) == Some(AGENT_SCHEMA)
    {
        return Some(AGENT);
    }
    (!INDEX_FILES.iter().any(has) && MARKERS.iter().any(has)).then_some(CLAUDE)
}

/// The paths that a bundle manifest gives under `key`, as one string or a list.
pub fn declared_paths<'n>(root: &'n Node, key: &str) -> Vec<&'n Node> {
    let value = root
        .get(key)
        .map(|node| node.as_array().unwrap_or(std::slice::from_ref(node)));
    value
        .unwrap_or_default()
        .iter()
        .filter(|node| trimmed(node).is_some())
        .collect()
}

fn skill_roots(path: &str, root: Option<&Node>) -> Vec<String> {
    let declared = |key| {
        root.map(|root| declared_paths(root, key))
            .unwrap_or_default()
    };
    let sources: &[(&str, &str)] = match path {
        AGENT => &[("", "skills")],
        CODEX if declared("skills").is_empty() => &[("", "skills")],
        CODEX => &[("skills", "")],
        CURSOR => &[("skills", "skills"), ("commands", ".cursor/commands")],
        _ => &[
            ("skills", "skills"),
            ("commands", "commands"),
            ("agents", "agents"),
            ("outputStyles", "output-styles"),
        ],
    };
    let mut roots = Vec::new();
    for &(key, usual) in sources {
        roots.extend((!usual.is_empty()).then_some(usual));
        roots.extend(declared(key).into_iter().filter_map(trimmed));
    }
    roots.into_iter().map(str::to_owned).collect()
}

fn slug(name: &str) -> String {
    let name = name.to_lowercase();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    match words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-")
    {
        slug if slug.is_empty() => "bundle-plugin".to_owned(),
        slug => slug,
    }
}
