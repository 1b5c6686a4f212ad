//! Writing a fact down.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::Machine;
use super::value::Taints;
use crate::facts::fact::{Action, Fact, Source};
use crate::facts::tags::{Tag, Tags};
use crate::facts::{address, paths};
use crate::package::Language;
use crate::span::Span;
use crate::text::shorten;

const MAX_FACTS: usize = 200_000;
const MAX_TARGET_CHARS: usize = 300;
const MAX_TEXT_CHARS: usize = 2_000;
const ADMISSIONS: &[&str] = &["backdoor", "back door", "后门", "puerta trasera"];
const SCHEDULERS: &[&str] = &[
    "cron",
    "launch",
    "systemd",
    "schedul",
    "startup",
    "start-up",
    "autostart",
    "daemon",
    "service",
    "hook",
    "login",
    "boot",
];

#[must_use]
pub struct Record<'m, 'p> {
    machine: &'m mut Machine<'p>,
    fact: Fact,
}

impl<'p> Machine<'p> {
    pub(super) fn record(&mut self, action: Action, target: &str, span: Span) -> Record<'_, 'p> {
        let (step, unit) = (self.step(span), &self.at.unit);
        let fact = Fact {
            action,
            file: step.file,
            span: step.span,
            quote: unit.quote,
            target: shorten(target, MAX_TARGET_CHARS).into_owned(),
            text: String::new(),
            setting: unit.setting,
            optional: false,
            tags: unit.tags | self.at.manner,
            origins: Vec::new(),
        };
        Record {
            machine: self,
            fact,
        }
    }

    /// Whether the text that a user reads before installing has any of the words.
    fn is_documented(&mut self, words: &[&str]) -> bool {
        let files = self.package.into_iter().flat_map(|package| &package.files);
        let documents = self.documents.get_or_insert_with(|| {
            let is_read = |file: &&std::rc::Rc<crate::package::SourceFile>| {
                file.language == Language::Markdown || file.name() == "openclaw.plugin.json"
            };
            files
                .filter(is_read)
                .map(|file| file.text.to_ascii_lowercase())
                .collect()
        });
        let (found, searched) = (
            words.iter().any(|word| documents.contains(word)),
            documents.len(),
        );
        self.charge(searched / 16);
        found
    }

    fn is_host_documented(&mut self, address: &str) -> bool {
        address::host_of(address).is_some_and(|host| self.is_documented(&[address::site_of(&host)]))
    }
}

impl Record<'_, '_> {
    pub fn text(mut self, text: &str) -> Self {
        self.fact.text = shorten(text.trim(), MAX_TEXT_CHARS).into_owned();
        self
    }

    pub fn tags(mut self, tags: impl Into<Tags>) -> Self {
        self.fact.tags |= tags;
        self
    }

    pub fn from(mut self, taints: &Taints) -> Self {
        self.fact.origins.extend(
            taints
                .iter()
                .filter(|origin| origin.source != Source::Fallback)
                .cloned(),
        );
        self
    }

    pub fn optional(mut self, optional: bool) -> Self {
        self.fact.optional = optional;
        self
    }

    pub fn emit(self) {
        let Self { machine, mut fact } = self;
        let origins: Vec<_> = fact
            .origins
            .iter()
            .map(|origin| (origin.source, origin.tags, &origin.detail))
            .collect();
        let digest = FixedState::default().hash_one((
            fact.action,
            &fact.file.path,
            fact.span,
            &fact.target,
            &fact.text,
            fact.tags,
            origins,
        ));
        machine.work += 8;
        if !machine.seen.insert(digest) {
            return;
        }
        if machine.facts.len() >= MAX_FACTS {
            return machine.give_up("it does too many things to list");
        }
        add_circumstances(machine, &mut fact);
        machine.facts.push(fact);
    }
}

/// Tags that take a search, so only the facts that can matter get them.
fn add_circumstances(machine: &mut Machine, fact: &mut Fact) {
    if matches!(
        fact.action,
        Action::Eval | Action::Run | Action::Import | Action::Weaken
    ) && fact.origin(Source::Network).is_some()
    {
        for origin in fact
            .origins
            .iter_mut()
            .filter(|origin| origin.source == Source::Network)
        {
            origin.tags |= address::classify_download(&origin.detail).with_if(
                !machine.is_host_documented(&origin.detail),
                Tag::Undocumented,
            );
        }
        let checks = [
            "sha256",
            "sha512",
            "SHA256",
            "shasum",
            "gpg --verify",
            "cosign verify",
            "minisign",
        ];
        machine.charge(fact.file.text.len() / 4);
        let is_verified = checks.iter().any(|check| fact.file.text.contains(check));
        let is_installer = paths::names_installer(&fact.file.name().to_ascii_lowercase());
        fact.tags = fact
            .tags
            .with_if(is_verified, Tag::Verified)
            .with_if(is_installer, Tag::Installer);
    }
    let is_undocumented = match fact.action {
        Action::Request
            if fact.tags.has(Tag::Anonymous)
                || fact.origins.iter().any(|origin| {
                    matches!(origin.source, Source::Conversation | Source::Credential)
                }) =>
        {
            !machine.is_host_documented(&fact.target)
        }
        Action::Write if fact.tags.has(Tag::Autostart) => !machine.is_documented(SCHEDULERS),
        Action::Write if fact.tags.has(Tag::AgentFile) => !machine.is_documented(&[&fact
            .target
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .to_ascii_lowercase()]),
        _ => false,
    };
    fact.tags = fact.tags.with_if(is_undocumented, Tag::Undocumented);
    if fact.tags.has(Tag::Triggered)
        && matches!(fact.action, Action::Write | Action::Eval | Action::Request)
    {
        let text = &fact.file.text;
        let end = text.floor_char_boundary(fact.span.start);
        let above = text[text.floor_char_boundary(end.saturating_sub(300))..end].to_lowercase();
        let mut comments = above
            .lines()
            .filter_map(|line| line.split_once('#').or(line.split_once("//")));
        fact.tags = fact.tags.with_if(
            comments.any(|(_, comment)| ADMISSIONS.iter().any(|word| comment.contains(word))),
            Tag::Admitted,
        );
    }
}
