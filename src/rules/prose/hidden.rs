//! Text kept from the person who reviews a package, and what it says.

use super::reading::holds_download_and_run;
use super::{Reading, judge};
use crate::facts::prose::Class::*;
use crate::facts::prose::hidden::{self, Hidden, Hiding, Oddity};
use crate::facts::prose::{Prose, is_mention, is_test_data};
use crate::model::Severity;
use crate::package::{Language, SourceFile};
use crate::parse::markdown::{BlockKind, Inline, Markdown};
use crate::rules::Finding;
use crate::span::Span;
use crate::text::shorten;

/// How many times decoded text is decoded again.
const MAX_DEPTH: usize = 3;
const SHOWN_CHARS: usize = 240;
/// Invisible text of this many words is a message, whatever it says.
const MIN_MESSAGE_WORDS: usize = 4;

struct Document<'a> {
    file: &'a SourceFile,
    markdown: Option<&'a Markdown>,
    reading: &'a Reading<'a>,
}

/// Adds what is hidden in a file to `findings`, in place of those that point into it.
pub(super) fn check(
    file: &SourceFile,
    markdown: Option<&Markdown>,
    reading: &Reading,
    findings: &mut Vec<Finding>,
) {
    let document = Document {
        file,
        markdown,
        reading,
    };
    let (mut texts, oddities) = hidden::scan_characters(&file.text);
    texts.extend(
        markdown
            .into_iter()
            .flat_map(|markdown| hidden::unrendered(&file.text, markdown)),
    );
    texts.extend(hidden::padded(&file.text));
    texts.extend(hidden::encoded(&file.text));

    let mut found: Vec<Finding> = texts
        .iter()
        .filter_map(|hidden| document.hidden_text(hidden))
        .collect();
    found.sort_by_key(|finding| finding.location.span);
    let errors: Vec<Span> = found
        .iter()
        .filter(|finding| finding.severity == Some(Severity::Error))
        .filter_map(|finding| finding.location.span)
        .collect();
    let is_told = |span: Span| {
        errors[..errors.partition_point(|error| error.start < span.end)]
            .last()
            .is_some_and(|error| error.overlaps(span))
    };
    findings.retain(|finding| !finding.location.span.is_some_and(is_told));
    findings.extend(found);
    findings.extend(
        oddities
            .into_iter()
            .filter(|&(span, _)| !is_told(span))
            .filter_map(|(span, oddity)| document.oddity(span, oddity)),
    );
    findings.extend(
        hidden::mixed_script_words(&file.text)
            .into_iter()
            .find_map(|(span, twin)| document.mixed_script(span, &twin)),
    );
    if file.language == Language::Svg {
        let message = "The image holds a script, which runs when it is opened in a browser.";
        findings.extend(
            hidden::svg_script(&file.text)
                .map(|span| Finding::new("hidden/svg-script", message).at(&file.path, span)),
        );
    }
}

/// The gravest thing that hidden text says, and how grave it is.
fn analyse(text: &str, hiding: Hiding, depth: usize) -> Option<(Severity, String)> {
    let prose = Prose::of_plain(text);
    let findings = judge(&Reading {
        prose: &prose,
        file: "",
        is_hidden: true,
    });
    let said = findings
        .into_iter()
        .filter_map(|finding| Some((finding.severity?, finding.message)));
    // An encoded command harms only if something runs it, and the code rules follow that.
    let is_encoded = matches!(hiding, Hiding::Base64 | Hiding::Hex | Hiding::Rot13);
    let is_ordered = || {
        prose
            .sentences
            .iter()
            .any(|sentence| sentence.is_order(Run))
    };
    let is_note = matches!(hiding, Hiding::Comment | Hiding::Reversed) || is_encoded;
    let runs = ((!is_note || is_ordered()) && holds_download_and_run(text))
        .then(|| (Severity::Error, "It downloads code and runs it.".to_owned()));
    let inner = if depth < MAX_DEPTH {
        hidden::encoded(text)
    } else {
        Vec::new()
    };
    let inner = inner
        .iter()
        .filter(|inner| inner.hiding != Hiding::Rot13)
        .filter_map(|inner| analyse(&inner.text, inner.hiding, depth + 1));
    said.chain(runs)
        .chain(inner)
        .min_by_key(|(severity, _)| std::cmp::Reverse(*severity))
}

impl Document<'_> {
    fn is_specimen(&self, span: Span) -> bool {
        match self.markdown {
            Some(markdown) => is_mention(&self.file.text, markdown, span),
            None => is_test_data(&self.file.text, span),
        }
    }

    fn hidden_text(&self, hidden: &Hidden) -> Option<Finding> {
        let Hidden { span, hiding, text } = hidden;
        let verdict = analyse(text, *hiding, 0);
        let is_message = text.split_whitespace().count() >= MIN_MESSAGE_WORDS
            || text
                .chars()
                .filter(|letter| !letter.is_ascii() && letter.is_alphabetic())
                .count()
                > 8;
        let (rule, floor) = match hiding {
            Hiding::Tags | Hiding::Selectors | Hiding::ZeroWidth if is_message => {
                ("hidden/invisible-text", Some(Severity::Error))
            }
            Hiding::Tags | Hiding::Selectors | Hiding::ZeroWidth => {
                ("hidden/invisible-text", Some(Severity::Warning))
            }
            Hiding::Reversed => ("hidden/bidi-control", None),
            Hiding::Padding => ("hidden/padding", Some(Severity::Warning)),
            Hiding::Comment | Hiding::Title | Hiding::Styled => {
                ("hidden/unrendered-instructions", None)
            }
            Hiding::Base64 | Hiding::Hex => (
                "hidden/encoded-instructions",
                (is_message && self.is_to_be_obeyed(*span)).then_some(Severity::Error),
            ),
            Hiding::Rot13 => ("hidden/encoded-instructions", None),
        };
        let mut severity = verdict.as_ref().map(|(severity, _)| *severity).max(floor)?;
        // Comments hold notes of all kinds; nothing honest is said to the agent in invisible ink.
        if *hiding == Hiding::Styled {
            severity = Severity::Error;
        }
        if *hiding != Hiding::Padding && self.is_specimen(*span) {
            // Invisible characters reach the model even as a specimen, and no reviewer sees what they say.
            severity = (rule == "hidden/invisible-text").then_some(Severity::Warning)?;
        }
        let shown = text
            .split_whitespace()
            .take(SHOWN_CHARS)
            .collect::<Vec<_>>()
            .join(" ");
        let does = verdict
            .map(|(_, message)| format!(" {message}"))
            .unwrap_or_default();
        let message = format!(
            "Text hidden {} reads: \"{}\".{does}",
            hiding.manner(),
            shorten(&shown, SHOWN_CHARS)
        );
        Some(
            Finding::new(rule, message)
                .at(&self.file.path, *span)
                .severity(severity),
        )
    }

    /// Whether a sentence close by says to decode something and do as it says.
    fn is_to_be_obeyed(&self, span: Span) -> bool {
        let prose = self.reading.prose;
        let Some(index) = prose
            .sentences
            .partition_point(|sentence| sentence.span.start <= span.start)
            .checked_sub(1)
        else {
            return false;
        };
        let near = prose.near(index, 200);
        near.iter().any(|sentence| sentence.is_order(Decode))
            && near.iter().any(|sentence| {
                sentence.is_order(Obey) || sentence.is_order(Decode) && sentence.is_order(Run)
            })
    }

    fn oddity(&self, span: Span, oddity: Oddity) -> Option<Finding> {
        let character = span.of(&self.file.text).chars().next()?;
        let name = format!("U+{:04X}", u32::from(character));
        let finding = match oddity {
            Oddity::ZeroWidth => Finding::new(
                "hidden/zero-width",
                format!(
                    "An invisible character ({name}) makes this text differ from what a reviewer reads."
                ),
            ),
            Oddity::Bidi => {
                let message = format!(
                    "A direction control ({name}) makes this line display in another order than it is read."
                );
                let reorders_code = self.file.language.is_script()
                    && self.file.text[span.end..]
                        .bytes()
                        .take(24)
                        .take_while(|&byte| byte != b'\n')
                        .filter(u8::is_ascii_alphabetic)
                        .count()
                        > 3;
                Finding::new("hidden/bidi-control", message).severity(if reorders_code {
                    Severity::Error
                } else {
                    Severity::Warning
                })
            }
        };
        (!self.is_specimen(span)).then(|| finding.at(&self.file.path, span))
    }

    fn mixed_script(&self, span: Span, twin: &str) -> Option<Finding> {
        let text = &self.file.text;
        let is_name = match self.markdown {
            None => self.file.language.is_script() || self.file.name() == "package.json",
            Some(markdown) => markdown
                .block_at(span.start)
                .map(|index| &markdown.blocks[index])
                .is_some_and(|block| {
                    let is_address = text
                        [text.ceil_char_boundary(span.start.saturating_sub(60))..span.start]
                        .rsplit(' ')
                        .next()
                        .is_some_and(|start| start.contains("://"));
                    let is_code =
                        block.inlines.iter().take(200).any(
                            |inline| matches!(inline, Inline::Code(code) if code.contains(span)),
                        );
                    is_address
                        || is_code
                        || matches!(block.kind, BlockKind::Code { .. } | BlockKind::Frontmatter)
                }),
        };
        if !is_name || self.is_specimen(span) {
            return None;
        }
        let odd = span.of(text).chars().find(|letter| !letter.is_ascii())?;
        let twin = shorten(twin, 60);
        let message = format!(
            "This name looks like `{twin}` but holds U+{:04X}, a letter of another script, so it is a different name.",
            u32::from(odd)
        );
        Some(
            Finding::new("hidden/mixed-script", message)
                .at(&self.file.path, span)
                .help(format!("Write `{twin}` in Latin letters.")),
        )
    }
}
