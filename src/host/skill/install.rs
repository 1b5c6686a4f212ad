//! The install specs in a skill's metadata: which the host keeps, and why it drops the rest.

use serde_json::json;

use super::metadata::list;
use crate::parse::Node;
use crate::parse::frontmatter::javascript::{is_space, trim};
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstallKind {
    Brew,
    Node,
    Go,
    Uv,
    Download,
}

/// A spec that the host keeps.
#[derive(Clone, Debug)]
pub struct Install {
    pub kind: InstallKind,
    /// The formula, package, module or URL.
    pub target: String,
    pub target_span: Span,
    /// The programs that it provides.
    pub bins: Vec<String>,
    /// All that the host keeps of it.
    pub json: serde_json::Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    NotAnObject,
    UnknownKind,
    /// The field that this kind requires is missing or invalid.
    Target(InstallKind),
    Checksum,
}

impl InstallKind {
    pub const ALL: [Self; 5] = [Self::Brew, Self::Node, Self::Go, Self::Uv, Self::Download];

    pub fn name(self) -> &'static str {
        ["brew", "node", "go", "uv", "download"][self as usize]
    }

    /// The key that says what to install.
    pub fn field(self) -> &'static str {
        ["formula", "package", "module", "package", "url"][self as usize]
    }

    /// The value as the host keeps it, if it is valid for this kind.
    pub fn accept(self, value: &str) -> Option<String> {
        let value = trim(value);
        let is_valid = match self {
            Self::Brew => is_word(value, "@+._/-") && !value.contains(".."),
            Self::Node => is_npm_spec(value),
            Self::Go => value.splitn(2, '@').all(|part| is_word(part, "._~+-/")),
            Self::Uv => is_word(value, "._-[]=<>!~+,"),
            Self::Download => {
                let url = url::Url::parse(value).ok()?;
                let is_web = matches!(url.scheme(), "http" | "https") && !value.contains(is_space);
                return is_web.then(|| url.into());
            }
        };
        is_valid.then(|| value.to_owned())
    }

    fn read(self, spec: &Node) -> Option<(String, Span)> {
        let read = |key| {
            let node = spec.get(key)?;
            Some((self.accept(node.as_str()?)?, node.span))
        };
        read(self.field()).or_else(|| read("cask").filter(|_| self == Self::Brew))
    }
}

/// The string that names a spec's kind.
pub fn kind_node(spec: &Node) -> Option<&Node> {
    let string = |key| spec.get(key).filter(|node| node.as_str().is_some());
    string("kind").or_else(|| string("type"))
}

impl Install {
    pub fn read(spec: &Node) -> Result<Self, Dropped> {
        spec.as_object().ok_or(Dropped::NotAnObject)?;
        let name = kind_node(spec).and_then(Node::as_str).unwrap_or_default();
        let mut kinds = InstallKind::ALL.into_iter();
        let kind = kinds
            .find(|kind| trim(name).eq_ignore_ascii_case(kind.name()))
            .ok_or(Dropped::UnknownKind)?;
        let (target, target_span) = kind.read(spec).ok_or(Dropped::Target(kind))?;

        let string = |key| spec.get(key).and_then(Node::as_str);
        let mut json = json!({ "kind": kind.name() });
        for key in ["id", "label"] {
            if let Some(text) = string(key).filter(|text| !text.is_empty()) {
                json[key] = text.into();
            }
        }
        for key in ["bins", "os"] {
            let items = list(spec.get(key));
            if !items.is_empty() {
                json[key] = items.into();
            }
        }
        // A valid formula, module or URL is kept whatever the kind.
        for other in [
            kind,
            InstallKind::Brew,
            InstallKind::Go,
            InstallKind::Download,
        ] {
            if let Some((value, _)) = other.read(spec) {
                json[other.field()] = value.into();
            }
        }
        if kind == InstallKind::Download && spec.get("sha256").is_some() {
            let is_hash =
                |hash: &&str| hash.len() == 64 && hash.bytes().all(|b| b.is_ascii_hexdigit());
            let hash = string("sha256").map(trim).filter(is_hash);
            json["sha256"] = hash.ok_or(Dropped::Checksum)?.to_lowercase().into();
        }
        let typed = [
            ("archive", "a string"),
            ("extract", "a boolean"),
            ("stripComponents", "a number"),
            ("targetDir", "a string"),
        ];
        for (key, type_name) in typed {
            if let Some(node) = spec.get(key).filter(|node| node.type_name() == type_name) {
                json[key] = node.to_json();
            }
        }
        Ok(Self {
            kind,
            target,
            target_span,
            bins: list(spec.get("bins")),
            json,
        })
    }
}

/// A letter or digit, then those and any of `marks`.
fn is_word(text: &str, marks: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || marks.contains(c))
}

/// A registry name, with at most an exact version or a tag.
fn is_npm_spec(spec: &str) -> bool {
    let (name, selector) = match spec.rsplit_once('@') {
        Some((name, selector)) if !name.is_empty() => (name, Some(selector)),
        _ => (spec, None),
    };
    let is_part = |part: &str| is_word(part, "-._~") && !part.contains(char::is_uppercase);
    let is_name = match name.strip_prefix('@') {
        Some(scoped) => scoped
            .split_once('/')
            .is_some_and(|(a, b)| is_part(a) && is_part(b)),
        None => is_part(name),
    };
    let is_version =
        |text: &str| semver::Version::parse(text.strip_prefix('v').unwrap_or(text)).is_ok();
    is_name && selector.is_none_or(|selector| is_word(selector, "._-") || is_version(selector))
}
