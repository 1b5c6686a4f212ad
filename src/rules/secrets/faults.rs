//! The wording of faults that plans and configs share: the file, shapes, and unresolvable refs.

use crate::host::secrets::{
    Document, Expected, Fault, FileFault, MAX_PLAN_BYTES, Part, Problem, Unresolved, env_shorthand,
    is_env_id,
};
use crate::model::{Edit, Severity};
use crate::parse::{Node, Value};
use crate::rules::{Context, Finding};
use crate::span::Span;
use crate::text::{byte_size, nearest, shorten};

/// A shorter stray value is a note or a flag, and masking it would garble the report.
pub(super) const MIN_STRAY_SECRET: usize = 6;

/// A plan or a config, to report on.
pub(super) struct Subject<'a> {
    pub cx: &'a Context<'a>,
    pub document: &'a Document,
    /// `plan` or `config`: the rule group, and the word for the file.
    pub noun: &'static str,
}

impl Subject<'_> {
    pub fn finding(&self, rule: &str, span: Span, message: impl Into<String>) -> Finding {
        Finding::new(format!("{}/{rule}", self.noun), message).at(self.document.path(), span)
    }

    /// Masks a string both as it reads and as it is written, escapes and all.
    pub fn mask(&self, text: &str, span: Span) {
        self.cx.mask(text);
        self.cx
            .mask(span.of(self.document.text()).trim_matches(['"', '\'']));
    }

    pub fn mask_stray(&self, node: &Node) {
        match &node.value {
            Value::String(text) if text.len() >= MIN_STRAY_SECRET && !text.starts_with('$') => {
                self.mask(text, node.span)
            }
            Value::Array(items) => items.iter().for_each(|item| self.mask_stray(item)),
            Value::Object(members) => members
                .iter()
                .for_each(|member| self.mask_stray(&member.node)),
            _ => {}
        }
    }

    pub fn report_file_faults(&self) {
        let (noun, path) = (self.noun, self.document.path());
        let encoding = self
            .document
            .file
            .as_ref()
            .map_or("", |file| file.encoding.name());
        for fault in &self.document.faults {
            let whole = |rule: &str, message: String| {
                Finding::new(format!("{noun}/{rule}"), message).in_file(path)
            };
            self.cx.report(match fault {
                FileFault::Missing => whole("syntax", format!("There is no {noun} file here that the host could read."))
                    .help(format!("Name the {noun}'s own file.")),
                FileFault::TooLarge => whole("syntax", format!("The plan is over {}, so the host refuses it.", byte_size(MAX_PLAN_BYTES)))
                    .help("Split it into smaller plans."),
                FileFault::Encoding => {
                    let message = format!("The file is saved as {encoding}, which the host cannot parse, so it refuses the {noun}.");
                    self.finding("encoding", Span::new(0, 1), message)
                }
                FileFault::Garbled => {
                    let first = self.document.text().find(|c: char| !c.is_ascii()).unwrap_or(0);
                    let message = format!("The file is saved as {encoding}. The host reads it as UTF-8, and garbles this text.");
                    let span = Span::new(first, self.document.text().ceil_char_boundary(first + 1));
                    self.finding("encoding", span, message).severity(Severity::Warning)
                }
                FileFault::Syntax(error) => {
                    self.mask_broken_line(error.span);
                    let message = format!("{}. The host cannot parse the {noun}, and refuses it.", error.message);
                    let finding = self.finding("syntax", error.span, message);
                    match self.as_strict_json() {
                        Some(edit) => finding.unsafe_fix(vec![edit]),
                        None => finding,
                    }
                }
            });
        }
    }

    /// With no tree to say which value is a credential, all that follows a secret's name may be.
    fn mask_broken_line(&self, error: Span) {
        let Some(file) = self
            .document
            .file
            .as_ref()
            .filter(|_| self.document.root.is_none())
        else {
            return;
        };
        let line = file.line_span(file.line(error.start));
        let near = |offset: usize| {
            file.text
                .floor_char_boundary(offset.clamp(line.start, line.end))
        };
        let shown = &file.text[near(error.start.saturating_sub(400))..near(error.start + 400)];
        let is_name = |word: &str| {
            super::leaks::role_of(word).is_some() || matches!(word, "key" | "value" | "ref")
        };
        let words = shown.split(|c: char| c.is_whitespace() || "\"'“”‘’:,{}[]".contains(c));
        for word in words
            .skip_while(|word| !is_name(word))
            .skip(1)
            .filter(|word| word.len() >= 3)
        {
            if !shown.contains(&format!("{word}:")) && !shown.contains(&format!("{word}\":")) {
                self.cx.mask(word);
            }
        }
    }

    /// A JSON5 plan written out as JSON, which loses its comments.
    fn as_strict_json(&self) -> Option<Edit> {
        let root = self
            .document
            .root
            .as_ref()
            .filter(|root| super::keys::cut_off(root, 0).is_none())?;
        Some(Edit::Replace {
            file: self.document.path().to_owned(),
            span: Span::new(0, self.document.text().len()),
            text: serde_json::to_string_pretty(&root.to_json()).ok()? + "\n",
        })
    }

    /// `outcome` ends the sentence: what the host does about it.
    pub fn shape_finding(&self, fault: &Fault, outcome: &str) -> Finding {
        let field = match fault.field.as_str() {
            "" => format!("The {}", self.noun),
            field => format!("`{field}`"),
        };
        let (what, help) = match &fault.problem {
            Problem::Missing(expected) => (
                format!("{field} is missing"),
                format!("Add it, as {}.", describe(*expected)),
            ),
            Problem::Invalid { expected, found } => {
                let may_be_secret = match expected {
                    Expected::Ref | Expected::TextOrRef => true,
                    Expected::EnvId | Expected::FileId | Expected::ExecId => {
                        found.as_str().is_some_and(could_be_pasted_key)
                    }
                    _ => false,
                };
                if may_be_secret {
                    self.mask_stray(found);
                }
                (
                    format!("{field} {}", mismatch(*expected, found)),
                    remedy(*expected, found, may_be_secret),
                )
            }
            Problem::UnknownKey { key, value, known } => {
                if fault.part == Part::Ref {
                    self.mask_stray(value);
                }
                (
                    format!("{field} has the unknown key `{}`", shorten(key, 80)),
                    key_remedy(key, known),
                )
            }
        };
        let rule = match fault.part {
            Part::Structure => "invalid-field",
            Part::Ref => "invalid-ref",
            Part::Provider => "invalid-provider",
        };
        self.finding(rule, fault.span, format!("{what}, so {outcome}."))
            .help(help)
    }

    pub fn report_unresolved(&self, unresolved: &[(Span, Unresolved)]) {
        let section = if self.noun == "plan" {
            "providerUpserts"
        } else {
            "secrets.providers"
        };
        for (span, problem) in unresolved {
            let (what, help) = match problem {
                Unresolved::Unchecked { .. } if self.noun == "config" => continue,
                Unresolved::Unchecked { provider } => {
                    let message = format!("The plan does not define the provider `{provider}`, so it applies only if the config does.");
                    self.cx.report(self.finding("assumed-provider", *span, message));
                    continue;
                }
                Unresolved::NotConfigured { provider, source } => (
                    format!("No provider `{provider}` is configured"),
                    format!("Add `{provider}` to `{section}` with the source `{source}`. Only `env` and `store` have a built-in default provider."),
                ),
                Unresolved::Deleted { provider } => (
                    format!("The plan deletes the provider `{provider}`"),
                    format!("Take `{provider}` out of `providerDeletes`, or name another provider."),
                ),
                Unresolved::OtherSource { provider, wanted, actual } => (
                    format!("The provider `{provider}` has the source `{}` and the ref has `{wanted}`", shorten(actual, 20)),
                    format!("Name a provider whose source is `{wanted}`, or change the ref's `source`."),
                ),
                Unresolved::NotAllowlisted { provider, id } => (
                    format!("`{id}` is not in the `allowlist` of the provider `{provider}`"),
                    format!("Add `{id}` to that `allowlist`."),
                ),
                Unresolved::WrongFileMode { provider, is_single_value: true } => (
                    format!("The provider `{provider}` reads its file as one value and this id is a JSON pointer"),
                    "Write the id `value`, or set the provider's `mode` to `json`.".to_owned(),
                ),
                Unresolved::WrongFileMode { provider, is_single_value: false } => (
                    format!("The provider `{provider}` reads its file as JSON and this id is no JSON pointer"),
                    "Write an id such as `/openai/apiKey`, or set the provider's `mode` to `singleValue`.".to_owned(),
                ),
            };
            let outcome = if self.noun == "plan" {
                "applying the plan fails"
            } else {
                "the host cannot resolve this secret"
            };
            self.cx.report(
                self.finding("unresolvable-ref", *span, format!("{what}, so {outcome}."))
                    .help(help),
            );
        }
    }
}

/// Whether an id may be invalid because the secret itself was put there.
fn could_be_pasted_key(id: &str) -> bool {
    let is_mixed =
        id.contains(|c: char| c.is_ascii_digit() || c == '-') && id.contains(char::is_lowercase);
    let is_name = id.contains('_') || super::leaks::role_of(id).is_some();
    (is_mixed || !is_name) && !id.contains(['/', '$'])
}

pub(super) fn env_ref(provider: &str, variable: &str) -> String {
    format!(r#"{{ "source": "env", "provider": "{provider}", "id": "{variable}" }}"#)
}

fn listed(words: &[&str]) -> String {
    words
        .iter()
        .map(|word| format!("`{word}`"))
        .collect::<Vec<_>>()
        .join(", ")
}

fn describe(expected: Expected) -> String {
    match expected {
        Expected::Object => "an object",
        Expected::List => "a list",
        Expected::ShortList(most) => return format!("a list of at most {most} items"),
        Expected::Text => "a string",
        Expected::NonBlankText => "a string that is not blank",
        Expected::NonEmptyText => "a string that is not empty",
        Expected::SizedText(least, most) => return format!("a string of {least} to {most} characters"),
        Expected::Boolean => "`true` or `false`",
        Expected::One => "the number `1`",
        Expected::Count(most) => return format!("a whole number from 1 to {most}"),
        Expected::OneOf(words) => return format!("one of {}", listed(words)),
        Expected::Ref => "an object with `source`, `provider` and `id`",
        Expected::TextOrRef => "a string or a SecretRef",
        Expected::Alias => "a provider alias such as `default`: a lower-case letter, then up to 63 of `a-z`, `0-9`, `_` and `-`",
        Expected::EnvId => "a variable name: a capital, then up to 127 of `A-Z`, `0-9` and `_`",
        Expected::FileId => "`value`, or a JSON pointer such as `/openai/apiKey` with `~0` for `~` and `~1` for `/` in a key",
        Expected::ExecId => "a letter or digit, then up to 255 of those and `._:/#-`, with no `.` or `..` between slashes",
        Expected::AbsolutePath => "an absolute path",
        Expected::Command => "an absolute path with no quotes and none of `;&|$<>`; arguments go in `args`",
    }
    .to_owned()
}

/// What is wrong, without quoting the value.
fn mismatch(expected: Expected, found: &Node) -> String {
    let wanted = match (expected, &found.value) {
        (Expected::Alias, Value::String(_)) => "a valid provider alias",
        (Expected::EnvId, Value::String(_)) => "a valid variable name",
        (Expected::FileId, Value::String(_)) => "`value` or a JSON pointer",
        (Expected::ExecId, Value::String(_)) => "a valid `exec` id",
        (Expected::Command, Value::String(_)) => "an absolute path free of shell characters",
        (Expected::NonBlankText | Expected::NonEmptyText, Value::String(_)) => {
            return "is blank".to_owned();
        }
        (
            Expected::SizedText(..) | Expected::OneOf(_) | Expected::AbsolutePath,
            Value::String(_),
        )
        | (Expected::One | Expected::Count(_), Value::Number(_))
        | (Expected::ShortList(_), Value::Array(_)) => &describe(expected),
        (
            Expected::Alias
            | Expected::EnvId
            | Expected::FileId
            | Expected::ExecId
            | Expected::Command,
            _,
        ) => {
            return format!("is {} and not a string", found.type_name());
        }
        _ => return format!("is {} and not {}", found.type_name(), describe(expected)),
    };
    format!("is not {wanted}")
}

fn remedy(expected: Expected, found: &Node, may_be_secret: bool) -> String {
    let text = found.as_str().unwrap_or_default().trim();
    let exact = match expected {
        Expected::Ref => Some(env_ref("default", env_shorthand(text).unwrap_or("NAME"))),
        Expected::OneOf(words) => {
            nearest(text, words.iter().copied()).map(|word| format!("\"{word}\""))
        }
        Expected::EnvId if !may_be_secret => {
            let name = env_shorthand(text)
                .unwrap_or(text)
                .to_uppercase()
                .replace('-', "_");
            is_env_id(&name).then(|| format!("\"{name}\""))
        }
        _ => None,
    };
    exact.map_or_else(
        || format!("Write {}.", describe(expected)),
        |exact| format!("Write `{exact}`."),
    )
}

fn key_remedy(key: &str, known: &[&str]) -> String {
    match (key, nearest(key, known.iter().copied())) {
        ("allowInsecurePath" | "allowSymlinkCommand", _) => "Remove it: the host has retired this key. Name the real file, owned by you and writable by no one else.".to_owned(),
        ("memorySearch", _) => "Move it to `memory.search`.".to_owned(),
        (_, Some(near)) => format!("Did you mean `{near}`?"),
        _ if known.len() > 12 => "Remove it, or run `openclaw doctor --fix` to migrate an older config.".to_owned(),
        _ => format!("Remove it. The only keys allowed here are {}.", listed(known)),
    }
}
