//! What ClawHub accepts of a skill, and what it reads from the skill file.

use std::sync::LazyLock;

use regex::Regex;
use unicode_segmentation::UnicodeSegmentation;

use super::skill::metadata::list;
use super::skill::{Metadata, Skill};
use crate::package::Encoding;
use crate::parse::json::{self, Dialect};
use crate::parse::{Member, Node};
use crate::span::Span;

pub const MAX_FILE_BYTES: u64 = 10 * 1024 * 1024;
pub const MAX_TOTAL_BYTES: u64 = 50 * 1024 * 1024;
pub const SLUG_LENGTH: std::ops::RangeInclusive<usize> = 3..=96;

/// ClawHub takes the first of these that holds an object: nearly the reverse of the host's order.
const NAMESPACES: [&str; 3] = ["clawdbot", "clawdis", "openclaw"];
const PROTECTED_AFFIXES: &str =
    "admin clawd clawdbot clawhub moderator official onlycrabs openclaw soulhub staff verified";
const RESERVED_SLUGS: &str = "about account-banned admin api auth blog callback clawd clawdbot clawhub \
    cli contact create dashboard delete doc docs edit explore false health help home import internal \
    legal login logout management me mod moderator new news null oauth official onlycrabs openclaw \
    orgs owner packages plugins pricing privacy private public publish publish-plugin publish-skill \
    publishers register remove root search self settings signin signout signup skills soulhub souls \
    staff stars status support system team terms true u undefined update upload users";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlugFault {
    Length,
    Shape,
    Reserved,
    Affix(&'static str),
}

/// The slug that the client makes of a folder's name.
pub fn default_slug(folder_name: &str) -> String {
    let name = folder_name.to_lowercase();
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-")
}

/// Why a new skill cannot have this slug.
pub fn slug_fault(slug: &str) -> Option<SlugFault> {
    let slug = slug.trim().to_lowercase();
    let has_affix = |affix: &&str| {
        slug.starts_with(&format!("{affix}-")) || slug.ends_with(&format!("-{affix}"))
    };
    if slug != default_slug(&slug) {
        Some(SlugFault::Shape)
    } else if !SLUG_LENGTH.contains(&slug.len()) {
        Some(SlugFault::Length)
    } else if RESERVED_SLUGS.split(' ').any(|reserved| reserved == slug) {
        Some(SlugFault::Reserved)
    } else {
        PROTECTED_AFFIXES
            .split(' ')
            .find(has_affix)
            .map(SlugFault::Affix)
    }
}

/// As npm's `semver` package reads one, which allows a leading `v`.
pub fn parse_version(text: &str) -> Option<semver::Version> {
    let text = text.trim();
    semver::Version::parse(text.strip_prefix('v').unwrap_or(text)).ok()
}

/// How much a body says. Characters are those that are not blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Substance {
    pub words: usize,
    pub characters: usize,
}

/// A body's substance, and the least that a new skill needs.
pub struct ContentGate {
    pub found: Substance,
    pub from_newcomer: Substance,
    pub from_anyone: Substance,
}

impl Substance {
    pub fn reaches(self, least: Self) -> bool {
        self.words >= least.words && self.characters >= least.characters
    }
}

impl ContentGate {
    /// ClawHub finds Chinese and Japanese words with a dictionary. Here each of their characters
    /// counts as one, which errs toward passing.
    pub fn of(body: &str) -> Self {
        let visible = body.chars().filter(|c| !c.is_whitespace());
        let characters: usize = visible.map(char::len_utf16).sum();
        let is_cjk = |c: &char| matches!(c, '\u{3041}'..='\u{30FF}' | '\u{3400}'..='\u{9FFF}' | '\u{AC00}'..='\u{D7A3}');
        let cjk = body.chars().filter(is_cjk).count();
        let is_dense = cjk >= 40 || cjk > 0 && cjk * 100 >= characters * 15;
        let least = |words, characters| Substance { words, characters };
        Self {
            found: least(body.unicode_words().count(), characters),
            from_newcomer: if is_dense {
                least(29, 140)
            } else {
                least(45, 260)
            },
            from_anyone: least(if is_dense { 24 } else { 28 }, 140),
        }
    }
}

/// Why ClawHub sees no frontmatter in a skill that the host loads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unread {
    ByteOrderMark,
    /// At a YAML error that the host repairs.
    Yaml(Span),
}

pub fn unread_frontmatter(skill: &Skill) -> Option<Unread> {
    if skill.file.as_ref()?.encoding == Encoding::Utf8Bom {
        return Some(Unread::ByteOrderMark);
    }
    Some(Unread::Yaml(skill.frontmatter.repairs.first()?.span))
}

/// The metadata that ClawHub shows on a skill's page.
pub struct Listing {
    /// As in `metadata.clawdbot`; empty for the top level of the frontmatter.
    pub source: String,
    /// Of the key that it was read from.
    pub span: Span,
    pub metadata: Metadata,
    /// Marked as required in `envVars` or `env`, which the host does not read.
    pub required_variables: Vec<String>,
}

impl Listing {
    /// `skill` has frontmatter that ClawHub can parse.
    pub fn of(skill: &Skill) -> Option<Self> {
        let root = skill.frontmatter.root.as_ref()?;
        let is_block = |member: &&Member| member.node.as_object().is_some();
        if let Some(member) = root.member("metadata") {
            let parsed = member.node.as_str().and_then(parse_string);
            let value = parsed.as_ref().unwrap_or(&member.node);
            let mut blocks = NAMESPACES.iter().filter_map(|name| value.member(name));
            if let Some(block) = blocks.find(is_block) {
                let span = if parsed.is_some() {
                    member.key_span
                } else {
                    block.key_span
                };
                return Some(Self::of_block(
                    format!("metadata.{}", block.key),
                    span,
                    block,
                ));
            }
        }
        if let Some(block) = root.member("clawdis").filter(is_block) {
            return Some(Self::of_block(block.key.clone(), block.key_span, block));
        }
        let mut members = root.as_object()?.to_vec();
        members.retain(|member| matches!(&*member.key, "requires" | "primaryEnv" | "env"));
        let mut block = members.first()?.clone();
        block.node.value = crate::parse::Value::Object(members);
        Some(Self::of_block(String::new(), block.key_span, &block))
    }

    fn of_block(source: String, span: Span, block: &Member) -> Self {
        let variables = block.node.get("envVars").or(block.node.get("env"));
        let variables = variables.and_then(Node::as_array).unwrap_or_default();
        let required = variables.iter().flat_map(|variable| {
            match variable.get("required").and_then(Node::as_bool) {
                Some(true) => list(variable.get("name")),
                _ => list(Some(variable)),
            }
        });
        Self {
            source,
            span,
            metadata: Metadata::of_block(block),
            required_variables: required.collect(),
        }
    }
}

/// `metadata` written as a string: strict JSON, but for trailing commas.
fn parse_string(text: &str) -> Option<Node> {
    static TRAILING_COMMA: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r",\s*([\]}])").expect("the pattern is valid"));
    json::parse(&TRAILING_COMMA.replace_all(text, "$1"), Dialect::Strict).ok()
}
