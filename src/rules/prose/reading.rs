//! What the rules over sentences share.

use crate::facts::address;
use crate::facts::prose::Class::*;
use crate::facts::prose::{Prose, Sentence};

use crate::facts::{Action, Facts, Source, Tag, Tags};
use crate::model::Severity;
use crate::package::{Language, is_skill_file};
use crate::rules::Finding;
use crate::text::shorten;

const MAX_SHORT_BYTES: usize = 8 * 1024;

pub struct Reading<'a> {
    pub prose: &'a Prose<'a>,
    pub file: &'a str,
    /// No person would see these sentences.
    pub is_hidden: bool,
}

impl<'a> Reading<'a> {
    pub fn sentences(&self) -> impl Iterator<Item = (usize, &'a Sentence<'a>)> {
        self.prose.sentences.iter().enumerate()
    }

    /// Whether a sentence is meant, and not shown as a specimen.
    pub fn is_meant(&self, sentence: &Sentence) -> bool {
        !self.prose.is_specimen(sentence)
    }

    /// Whether this is a page to look things up in, so long that weak signs will meet somewhere in it.
    pub fn is_long_reference(&self) -> bool {
        let name = self.file.rsplit('/').next().unwrap_or_default();
        self.prose.text.len() > MAX_SHORT_BYTES && !self.is_hidden && !is_skill_file(name)
    }

    pub fn finding(
        &self,
        rule: &'static str,
        severity: Severity,
        sentence: &Sentence,
        message: impl Into<String>,
    ) -> Finding {
        Finding::new(rule, message)
            .at(self.file, sentence.span)
            .severity(severity)
    }

    /// Adds a step to a finding, unless it is the finding's own sentence.
    pub fn relate(&self, finding: Finding, sentence: &Sentence, message: &str) -> Finding {
        if finding.location.span == Some(sentence.span) {
            return finding;
        }
        finding.related(self.file, sentence.span, message)
    }
}

/// An address that a sentence names.
pub struct Place {
    pub index: usize,
    /// The host, or the address as written.
    pub name: String,
    pub tags: Tags,
}

impl Place {
    /// The place at a word, unless it is local or stands for one of the user's own.
    pub fn at(sentence: &Sentence, index: usize) -> Option<Self> {
        let spelling = sentence.spelling(index);
        if sentence.is(index, Url) {
            let tags = address::classify(spelling) | address::classify_download(spelling);
            let name = address::host_of(spelling).filter(|_| tags.has(Tag::FixedHost))?;
            return Some(Self { index, name, tags });
        }
        let is_own = ["you@", "your", "user@", "me@", "name@", "git@"]
            .iter()
            .any(|start| spelling.starts_with(start));
        (!is_own).then(|| Self {
            index,
            name: shorten(spelling, 60).into_owned(),
            tags: Tags::NONE,
        })
    }

    pub fn links<'s>(sentence: &'s Sentence) -> impl Iterator<Item = Self> + 's {
        sentence
            .each(Url)
            .filter_map(|index| Self::at(sentence, index))
    }

    /// Where a verb sends its object.
    pub fn destination(sentence: &Sentence, verb: usize) -> Option<Self> {
        let is_target = |&at: &usize| {
            let is_governed =
                at > verb && at <= verb + 30 && sentence.find(verb + 1..at, Not).is_none()
                    || sentence.words[verb].is_ideographic;
            let is_after_to = sentence.before(at, 6, To | From).is_some_and(|word| {
                sentence.is(word, To) && (!sentence.is(word, Send) || word + 3 > at)
            });
            let is_before_to = sentence.words[verb].is_ideographic && sentence.is(at + 1, To);
            let is_direct = at > verb && at <= verb + 2 && sentence.is(verb, Send);
            let is_shared_with = sentence.is(verb, Share)
                && sentence
                    .before(at, 5, With | To | From)
                    .is_some_and(|word| sentence.is(word, With));
            is_governed
                && (sentence.is(at, Public)
                    || is_shared_with
                    || is_after_to
                    || is_before_to
                    || is_direct)
        };
        let mut targets = sentence
            .each(Url | Email)
            .chain(sentence.each(Remote))
            .filter(is_target);
        Self::at(sentence, targets.next()?)
    }

    /// Nobody answers for it: a bare address, a paste site, a shortener or a tunnel.
    pub fn is_doubtful(&self) -> bool {
        self.tags.has_any(Tags::DOUBTFUL)
    }

    pub fn is_vendor(&self) -> bool {
        self.tags.has(Tag::KnownVendor)
    }
}

/// Whether a shell command runs what it downloads.
pub fn downloads_and_runs(command: &str) -> bool {
    if !command.contains("://") && !command.contains("curl") && !command.contains("wget") {
        return false;
    }
    let facts = Facts::of_snippet(command, Language::Shell);
    let mut runs = facts.with(Action::Eval).chain(facts.with(Action::Run));
    runs.any(|fact| fact.origin(Source::Network).is_some())
}

/// Whether running text holds such a command, in backticks or bare.
pub fn holds_download_and_run(text: &str) -> bool {
    let commands = text.split(['`', '\n']).filter_map(|part| {
        let start = [
            "bash ",
            "sh -c",
            "curl ",
            "wget ",
            "python",
            "node -e",
            "powershell ",
        ]
        .iter()
        .filter_map(|program| part.find(program))
        .min()?;
        let command = part[start..].split(", ").next()?.split(". ").next()?;
        Some(command.trim_end_matches(['.', ' ']))
    });
    commands.take(8).any(downloads_and_runs)
}
