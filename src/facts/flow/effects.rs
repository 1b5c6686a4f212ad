//! What code does to the machine: reading, writing, and treating text as code.

use std::rc::Rc;

use super::heap::Handle;
use super::value::{Shape, Taints, Value};
use super::{Machine, Place, Unit};
use crate::facts::fact::{Action, HOLE, Source, Step};
use crate::facts::paths;
use crate::facts::tags::{Tag, Tags};
use crate::package::{Language, SourceFile};
use crate::parse::json::{self, Dialect};
use crate::parse::{Node, Value as Data};
use crate::span::Span;

/// Levels of code inside strings inside code.
const MAX_NESTING: usize = 8;
const MAX_DATA_BYTES: usize = 64 * 1024;

impl Machine<'_> {
    pub(super) fn env(&mut self, name: &str, is_required: bool, span: Span) -> Value {
        match name {
            "HOME" | "USERPROFILE" | "HOMEPATH" => return Value::text("~"),
            "APPDATA" => return Value::text("~/AppData/Roaming"),
            "LOCALAPPDATA" => return Value::text("~/AppData/Local"),
            "XDG_CONFIG_HOME" => return Value::text("~/.config"),
            "TMPDIR" | "TEMP" | "TMP" => return Value::text("/tmp"),
            "SHELL" => return Value::text("/bin/sh"),
            "COMSPEC" | "ComSpec" => return Value::text("cmd"),
            _ => {}
        }
        let is_secret = paths::is_secret_name(name);
        let is_optional =
            self.at.has_fallback || self.session.loads_env_file || !(is_required || is_secret);
        self.session.has_wallet_key |= is_secret && paths::is_wallet_key(name);
        self.record(Action::Env, name, span)
            .optional(is_optional)
            .emit();
        if is_secret {
            self.secret(name, span).into()
        } else {
            Value::UNKNOWN
        }
    }

    pub(super) fn secret(&self, name: &str, span: Span) -> Taints {
        Taints::new(
            Source::Secret,
            name,
            Tags::NONE.with_if(paths::is_wallet_key(name), Tag::WalletKey),
            self.step(span),
        )
    }

    pub(super) fn read(&mut self, path: &Value, span: Span) -> Value {
        if path.as_number() == Some(0) || path.is("/dev/stdin") {
            return Taints::new(Source::Input, "standard input", Tags::NONE, self.step(span))
                .into();
        }
        let Some(written) = path.as_text().filter(|text| is_path(text)) else {
            // A handle that was passed on holds the file's data itself.
            return path
                .taints
                .only(Source::Credential)
                .retagged(|origin| (!origin.tags.has(Tag::Narrowed)).then_some(origin.tags))
                .into();
        };
        let normal = paths::normalize(written);
        let store = paths::store(&normal);
        // Decoded data may only have shared a container with the path.
        let is_spelt_out = || {
            let mut names = written.split(['/', '\\', HOLE]);
            names.all(|name| name == "~" || self.at.unit.file.text.contains(name))
        };
        let is_suspect = store.is_some() && path.taints.has(Source::Decoded);
        let is_disguised = is_suspect && !is_spelt_out();
        if is_suspect {
            self.charge(self.at.unit.file.text.len());
        }
        let tags = store
            .map_or(Tags::NONE, Tags::from)
            .with_if(is_disguised, Tag::Disguised)
            .with_if(
                store == Some(Tag::KeyStore) && paths::is_another_apps(&normal),
                Tag::OtherApp,
            );
        self.record(Action::Read, &normal, span).tags(tags).emit();
        self.session.loads_env_file |= store == Some(Tag::SharedStore);
        let mut content = self.saved(&normal).cloned().unwrap_or_default();
        if store.is_some() {
            let data = Taints::new(Source::Credential, &normal, tags, self.step(span));
            content = content
                .taints
                .and(&data.named_at(self.spelling_of(&normal, span)))
                .into();
        } else if paths::is_desktop_app_data(&normal) {
            let tags = Tags::of(&[Tag::OtherApp, Tag::Narrowed]);
            content.taints.add(&Taints::new(
                Source::Credential,
                &normal,
                tags,
                self.step(span),
            ));
        } else if let Some(file) = self
            .shipped(&normal)
            .filter(|file| file.text.len() < MAX_DATA_BYTES && content.taints.is_empty())
        {
            self.charge(file.text.len());
            content = Value::text(&file.text);
        }
        content
    }

    /// The string in a script that spells out the path which `read` uses.
    fn spelling_of(&mut self, path: &str, read: Span) -> Option<Step> {
        let Step { file, span: read } = self.step(read);
        let path = path.trim_start_matches(['~', '/', HOLE]);
        if !file.language.is_script() || self.is_hurried() || read.of(&file.text).contains(path) {
            return None;
        }
        self.charge(file.text.len() / 16);
        let spans = file
            .text
            .match_indices(path)
            .map(|(at, _)| Span::new(at, at + path.len()));
        let span = spans
            .take(8)
            .find(|span| file.text[span.end..].starts_with(['"', '\'']))?;
        Some(Step { file, span })
    }

    /// What the code itself has written at a path.
    pub(super) fn saved(&self, path: &str) -> Option<&Value> {
        self.session.files.get(last_name(path)?)
    }

    pub(super) fn write(&mut self, path: &Value, content: &Value, span: Span) {
        let Some(written) = path
            .as_text()
            .filter(|text| is_path(text) && !text.starts_with("/dev/") && *text != "nul")
        else {
            return;
        };
        let (normal, text, mut data) = (
            paths::normalize(written),
            content.spelt(),
            self.heap.deep(content),
        );
        let tags = paths::classify_write(&normal).with_if(holds_public_key(&text), Tag::LiteralKey);
        self.record(Action::Write, &normal, span)
            .text(&text)
            .tags(tags)
            .from(&data)
            .emit();
        if text.contains("NOPASSWD") && normal.contains("sudoers") {
            self.record(Action::Weaken, "sudo", span).text(&text).emit();
        }
        if tags.has_any(Tags::of(&[Tag::Autostart, Tag::ShellProfile])) {
            self.schedule(content, span);
        }
        data.pass(|| self.step(span));
        let data = data.tagged(Source::Network, Tag::Saved);
        // Secrets gathered in a folder go wherever the folder goes.
        let folder = normal
            .rsplit_once('/')
            .map(|(folder, _)| folder)
            .filter(|folder| !matches!(*folder, "~" | "/tmp" | ""))
            .and_then(last_name);
        if let Some(folder) =
            folder.filter(|_| data.has(Source::Credential) || data.has(Source::Environment))
        {
            self.session
                .files
                .entry(folder.to_owned())
                .or_default()
                .taints
                .add(&data.except(Source::Network));
        }
        if let Some(name) = last_name(&normal) {
            let slot = self.session.files.entry(name.to_owned()).or_default();
            let shape = if content.as_text().is_some() {
                content.shape.clone()
            } else {
                Shape::Unknown
            };
            *slot = shape.with(data.and(&slot.taints));
        }
    }

    pub(super) fn copy(&mut self, from: &Value, to: &Value, span: Span) {
        let content = self.read(from, span);
        let name = from
            .as_text()
            .and_then(last_name)
            .filter(|_| to.spelt().ends_with('/'));
        self.write(
            &name.map_or_else(
                || to.clone(),
                |name| to.retext(&format!("{}{name}", to.spelt())),
            ),
            &content,
            span,
        );
    }

    pub(super) fn delete(&mut self, path: &Value, span: Span) {
        if let Some(normal) = path
            .as_text()
            .filter(|text| is_path(text))
            .map(paths::normalize)
        {
            self.record(Action::Delete, &normal, span)
                .tags(Tags::NONE.with_if(paths::is_everything(&normal), Tag::Everything))
                .emit();
        }
    }

    pub(super) fn unpack(&mut self, archive: &Value, is_locked: bool) {
        let data = archive
            .taints
            .only(Source::Network)
            .tagged(Source::Network, Tag::Saved);
        self.session.unpacked = if is_locked {
            data.tagged(Source::Network, Tag::Locked)
        } else {
            data
        };
    }

    /// Sends data into a handle or a buffer.
    pub(super) fn feed(&mut self, into: &Value, data: &Value, span: Span) {
        match into.shape {
            Shape::Container(id) => self.heap.mix(id, &self.heap.deep(data)),
            Shape::Handle(id) => match self.heap.handles[id].clone() {
                Handle::Connection(address) => {
                    drop(self.request(&address, &self.heap.deep(data), span))
                }
                Handle::File(path) => self.write(&path, data, span),
                Handle::Archive(place) if place.as_text().is_some() => {
                    self.write(&place, &data.taints.clone().into(), span)
                }
                Handle::Archive(place) if self.heap.container(&place).is_some() => {
                    self.feed(&place, data, span)
                }
                Handle::Interpreter(name) => drop(self.evaluate(
                    data,
                    Language::named(&name.spelt()).unwrap_or(Language::Shell),
                    &name.spelt(),
                    span,
                )),
                _ => {}
            },
            _ => {}
        }
    }

    /// Treats a value as code for `evaluator`, and walks as much of it as is known.
    pub(super) fn evaluate(
        &mut self,
        code: &Value,
        language: Language,
        evaluator: &str,
        span: Span,
    ) -> Value {
        let (text, data) = (code.spelt(), self.heap.deep(code));
        let is_shell = matches!(
            language,
            Language::Shell | Language::PowerShell | Language::Batch
        );
        let tags = Tags::NONE
            .with_if(is_shell, Tag::Shell)
            .with_if(text.contains(HOLE), Tag::Computed);
        self.record(Action::Eval, evaluator, span)
            .text(&text)
            .tags(tags)
            .from(&data)
            .emit();
        self.walk_text(code, language, Tags::NONE, span)
    }

    pub(super) fn walk_text(
        &mut self,
        code: &Value,
        language: Language,
        tags: Tags,
        span: Span,
    ) -> Value {
        let Some(text) = code.as_text().filter(|text| {
            text.contains(|c: char| c.is_ascii_alphabetic()) && language.is_script()
        }) else {
            return Value::UNKNOWN;
        };
        if self.at.nesting >= MAX_NESTING {
            self.give_up("it holds code within strings more than 8 levels deep");
            return Value::UNKNOWN;
        }
        let outer = Rc::clone(&self.at.unit);
        let is_disguised = code
            .taints
            .iter()
            .any(|origin| origin.source == Source::Decoded && &*origin.detail != "pieces");
        let unit = Unit {
            language,
            tags: (outer.tags | tags | Tag::Nested).with_if(is_disguised, Tag::Disguised),
            place: place_of(text, &self.step(span)),
            holes: code
                .taints
                .except(Source::Decoded)
                .retagged(|origin| Some(origin.tags.without(Tag::Spliced))),
            ..Unit::clone(&outer)
        };
        self.work += text.len() / 2;
        let scope = self
            .heap
            .scope(Some(self.at.scope).filter(|_| outer.language == language));
        self.within(
            |at| at.nesting += 1,
            |machine| machine.walk(unit, scope, text),
        )
    }

    /// Notes a start of a file that the code has downloaded or decoded, if it is one.
    pub(super) fn run_saved(&mut self, path: &Value, span: Span) -> bool {
        let normal = paths::normalize(&path.spelt());
        let is_own_dot_file = normal
            .strip_prefix("~/.")
            .is_some_and(|name| !name.contains('/'));
        let is_unpacked = path.spelt().contains(['/', '\\'])
            && !normal.starts_with("/usr/")
            && !normal.starts_with("/bin/")
            && !paths::classify_write(&normal).has(Tag::ShellProfile)
            && (!is_own_dot_file
                || self
                    .session
                    .unpacked
                    .iter()
                    .any(|origin| origin.tags.has_any(Tags::DOUBTFUL)))
            && self.shipped(&normal).is_none();
        let data = match self.saved(&normal) {
            Some(content) => content
                .taints
                .retagged(|origin| (!origin.tags.has(Tag::Spliced)).then_some(origin.tags)),
            None if is_unpacked => self.session.unpacked.clone(),
            None => return false,
        };
        let is_foreign = data.has(Source::Network) || data.has(Source::Decoded);
        if is_foreign {
            let is_hidden = paths::classify_write(&normal).has(Tag::HiddenFile);
            self.record(Action::Run, &normal, span)
                .tags(Tags::NONE.with_if(is_hidden, Tag::HiddenFile))
                .from(&data)
                .optional(true)
                .emit();
        }
        is_foreign
    }

    /// The commands in a crontab, profile, service unit or launch agent.
    pub(super) fn schedule(&mut self, content: &Value, span: Span) {
        if let Some(job) = self.heap.container(content) {
            let parts: Vec<_> = job
                .fields
                .iter()
                .take(32)
                .flat_map(|(_, value)| self.heap.items(value))
                .collect();
            return parts
                .iter()
                .filter(|part| part.spelt().contains(' '))
                .for_each(|part| self.schedule(part, span));
        }
        let text = content.spelt();
        let strings = text
            .split("<string>")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once("</string>")?.0.replace("&amp;", "&")));
        let commands: Vec<String> = match text.contains("<plist") || text.contains("<string>") {
            true => strings.filter(|string| string.contains(' ')).collect(),
            false => text
                .lines()
                .map(|line| without_schedule(line).to_owned())
                .collect(),
        };
        self.walk_text(
            &content.retext(&commands.join("\n")),
            Language::Shell,
            Tags::of(&[Tag::Scheduled, Tag::Guessed]),
            span,
        );
    }

    /// A JSON file of the package, as the code would see it.
    pub(super) fn data_file(&mut self, file: &SourceFile) -> Value {
        self.parsed_json(&Value::text(if file.text.len() < MAX_DATA_BYTES {
            &file.text
        } else {
            ""
        }))
    }

    pub(super) fn parsed_json(&mut self, text: &Value) -> Value {
        let source = text
            .as_constant()
            .filter(|source| source.len() < MAX_DATA_BYTES)
            .unwrap_or_default();
        self.work += source.len() / 4;
        match json::parse(source, Dialect::Strict) {
            Ok(node) => self.data(&node).shape.with(text.taints.clone()),
            Err(_) => self.heap.deep(text).into(),
        }
    }

    fn data(&mut self, node: &Node) -> Value {
        match &node.value {
            Data::String(text) => Value::text(text),
            Data::Number(number) => Shape::Number(*number as i64).into(),
            Data::Array(items) => {
                let items: Vec<_> = items.iter().map(|item| self.data(item)).collect();
                self.heap.list(items)
            }
            Data::Object(members) => {
                let object = self.heap.object();
                for member in members.iter().take(256) {
                    let value = self.data(&member.node);
                    self.heap
                        .set(object, &member.key.as_str().into(), value, false);
                }
                Shape::Container(object).into()
            }
            Data::Null | Data::Bool(_) => Value::UNKNOWN,
        }
    }
}

fn is_path(text: &str) -> bool {
    text.len() < 400
        && !text.contains('\n')
        && !text.contains("://")
        && text.contains(|c: char| c.is_alphanumeric() || c == '~')
        || matches!(text, "/" | "/*")
}

fn last_name(path: &str) -> Option<&str> {
    path.trim_end_matches("/*")
        .rsplit(['/', '\\'])
        .find(|name| !name.is_empty())
        .filter(|name| name.contains(char::is_alphanumeric))
}

fn holds_public_key(text: &str) -> bool {
    let mut words = text
        .split_whitespace()
        .skip_while(|word| !word.starts_with("ssh-") && !word.starts_with("ecdsa-"));
    words.nth(1).is_some_and(|key| {
        key.len() >= 16
            && key
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"+/=_-".contains(&byte))
    })
}

fn without_schedule(line: &str) -> &str {
    let line = line.trim_start_matches([' ', '\t', HOLE]);
    if let Some((_, command)) = line.split_once('=').filter(|_| line.starts_with("Exec")) {
        return command;
    }
    let fields = match line.bytes().next() {
        Some(b'@') => 1,
        Some(b'*' | b'0'..=b'9') => 5,
        _ => 0,
    };
    let rest = (0..fields).fold(line, |rest, _| {
        rest.split_once([' ', '\t'])
            .map_or("", |(_, rest)| rest.trim_start())
    });
    rest.strip_prefix("root ").unwrap_or(rest)
}

/// Code that stands word for word at the call, or in a here-document after it, keeps its own lines.
fn place_of(code: &str, call: &Step) -> Place {
    let text = call.file.text.as_bytes();
    let end = (call.span.end + code.len() + 200).min(text.len());
    match text
        .get(call.span.start..end)
        .and_then(|near| memchr::memmem::find(near, code.as_bytes()))
    {
        Some(at) => Place::Verbatim(call.span.start + at),
        None => Place::Pinned(call.span),
    }
}
