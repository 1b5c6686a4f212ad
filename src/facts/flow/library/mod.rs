//! Calls into code outside the package.

mod files;
mod processes;
mod table;

pub use self::table::Known;
use self::table::look_up;
use super::Machine;
use super::arguments::Call;
use super::heap::Handle;
use super::value::{Shape, Taints, Value};
use crate::facts::fact::{Action, Source};
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;

pub fn is_known(path: &str) -> bool {
    look_up(path).is_some()
}

impl Machine<'_> {
    pub(super) fn library(&mut self, path: &str, call: &Call) -> Value {
        match path {
            // Process substitution: a file that holds a command's output.
            "<()" => return Shape::Symbol(path.into()).with(self.heap.deep(&call.arg(0))),
            "exec"
                if matches!(
                    self.at.unit.language,
                    Language::Ruby | Language::Perl | Language::Php
                ) =>
            {
                return self.known(Known::Shell, path, call);
            }
            // Outside Python, a bare `exec` is some function of the reader's.
            "exec" if self.at.unit.language != Language::Python => {
                return self.unknown_call(&Taints::default(), call);
            }
            _ => {}
        }
        match self.look_up(path) {
            Some(known) => self.known(known, path, call),
            None => {
                let name = path.rsplit('.').next().unwrap_or(path);
                let result = self.builtin_method(&Value::UNKNOWN, name, call);
                // A client that is made with a key uses it, and does not hand it back.
                match !result.taints.is_empty() && makes_client(path, name) {
                    true => result.shape.with(result.taints.without_keys()),
                    false => result,
                }
            }
        }
    }

    fn look_up(&mut self, path: &str) -> Option<Known> {
        if let Some(&known) = self.library_names.get(path) {
            return known;
        }
        *self
            .library_names
            .entry(path.into())
            .or_insert(look_up(path))
    }

    fn known(&mut self, known: Known, path: &str, call: &Call) -> Value {
        let (first, span) = (call.arg(0), call.span);
        let from = |machine: &Self, source, detail, tags: Tags| {
            Value::from(Taints::new(source, detail, tags, machine.step(span)))
        };
        match known {
            Known::Shell | Known::Spawn => self.start_process(path, known == Known::Shell, call),
            Known::Eval => self.evaluate(&first, self.at.unit.language, path, span),
            Known::Compile => self.evaluate(
                call.positional.last().unwrap_or(&first),
                self.at.unit.language,
                path,
                span,
            ),
            Known::Unpickle
                if first.taints.has(Source::Network) || first.taints.has(Source::Decoded) =>
            {
                self.evaluate(&first.taints.clone().into(), Language::Python, path, span);
                first.taints.into()
            }
            Known::Unpickle | Known::Serialize => self
                .heap
                .deep_all(call.values())
                .except(Source::Input)
                .into(),
            Known::Import => self.import(&first, span),
            Known::RunFile => {
                self.run_saved(
                    call.positional
                        .iter()
                        .rfind(|value| value.as_text().is_some())
                        .unwrap_or(&first),
                    span,
                );
                Value::UNKNOWN
            }
            Known::Http => self.http(&Value::UNKNOWN, call),
            Known::Client => {
                let base = self.address(call);
                let headers = self.payload(call);
                self.heap.handle(Handle::Client(base)).shape.with(headers)
            }
            Known::Download => self.download(call),
            Known::Connect => self.connect(call),
            Known::Socket => self.heap.handle(Handle::Connection(Value::UNKNOWN)),
            Known::Resolve if first.taints.is_empty() => Value::UNKNOWN,
            Known::Resolve => self.request(&first, &Taints::default(), span),
            Known::GetEnv if call.positional.is_empty() => self.environment(span),
            Known::GetEnv => self.builtin_method(&self.environment(span), "get", call),
            Known::AllEnv => self.environment(span),
            Known::LoadEnvFile => {
                self.session.loads_env_file = true;
                Value::UNKNOWN
            }
            Known::Input => from(self, Source::Input, "standard input", Tags::NONE),
            Known::Keychain => from(
                self,
                Source::Credential,
                "the system's keychain",
                Tags::of(&[Tag::SharedStore, Tag::Narrowed]),
            ),
            Known::BrowserCookies => {
                self.record(Action::Read, "the browser's cookies", span)
                    .tags(Tags::of(&[Tag::KeyStore, Tag::OtherApp]))
                    .emit();
                let is_one_site = call.values().any(|value| value.as_text().is_some());
                from(
                    self,
                    Source::Credential,
                    "the browser's cookies",
                    Tags::from(Tag::SharedStore).with_if(is_one_site, Tag::Narrowed),
                )
            }
            Known::TlsOff => {
                self.record(Action::Weaken, "tls", span).emit();
                Value::UNKNOWN
            }
            Known::Probe => {
                self.session.probed.insert(call.text(0).to_owned());
                first
            }
            Known::Promise => {
                let resolver = self.heap.handle(Handle::Resolver(Value::UNKNOWN));
                self.call(&first, &Call::new(vec![resolver.clone()], span));
                match resolver.shape {
                    Shape::Handle(id) if let Handle::Resolver(result) = &self.heap.handles[id] => {
                        result.clone()
                    }
                    _ => Value::UNKNOWN,
                }
            }
            Known::Later if first.taints.has(Source::Decoded) && first.as_text().is_some() => {
                self.evaluate(&first, self.at.unit.language, path, span)
            }
            Known::Later => {
                self.call_later(call, usize::from(path.starts_with("set")));
                Value::UNKNOWN
            }
            Known::Worker if self.heap.field(&call.arg(1), "eval").is_some() => {
                self.evaluate(&first, self.at.unit.language, path, span)
            }
            Known::Worker => {
                self.run_saved(&first, span);
                Value::UNKNOWN
            }
            Known::Unhex if first.is("H*") => self.decoded(&call.arg(1), "hex", span),
            Known::Unhex => self.characters(&call.after(1).positional, span),
            Known::SetOption => {
                self.set_option(call);
                Value::UNKNOWN
            }
            Known::Globals => Value::symbol("builtins"),
            Known::MakeRequire => Value::symbol("require"),
            _ => self
                .file_call(known, call)
                .unwrap_or_else(|| self.data_call(known, path, call)),
        }
    }

    fn data_call(&mut self, known: Known, path: &str, call: &Call) -> Value {
        let (first, span) = (call.arg(0), call.span);
        let is_codes = self.heap.container(&first).is_some_and(|list| {
            list.items
                .first()
                .is_some_and(|item| item.as_number().is_some())
        });
        match known {
            Known::Decode(encoding) => self.decoded(&first, encoding, span),
            Known::Characters => self.characters(&call.positional, span),
            Known::DecodeAs | Known::Bytes if is_codes => self.characters(&[first], span),
            Known::DecodeAs => self.decoded(&first, call.text(1), span),
            Known::Ordinal => self.builtin_method(&first, "charCodeAt", call),
            Known::Reverse => match first.as_constant() {
                Some(_) if path == "reversed" => {
                    let text = self.reversed(&first, span);
                    self.heap.list([text])
                }
                _ => self.reversed(&first, span),
            },
            Known::Printf => self.printf(&first, &call.after(1).positional),
            Known::ParseJson => self.parsed_json(&first),
            Known::Same
                if path == "URL" && call.positional.len() > 1 && !first.spelt().contains("://") =>
            {
                self.joined(&[call.arg(1), first], "/")
            }
            Known::Same | Known::Bytes => first,
            Known::Quote => self
                .heap
                .deep(&first)
                .except(Source::Input)
                .except(Source::Network)
                .into(),
            Known::NewObject | Known::NewList | Known::Merge => {
                let id = match first.shape {
                    Shape::Container(id) if known == Known::Merge => id,
                    _ => self.heap.object(),
                };
                self.heap.containers[id].is_list = known == Known::NewList;
                call.positional
                    .iter()
                    .filter(|from| !matches!(from.shape, Shape::Container(same) if same == id))
                    .for_each(|from| self.copy_into(id, from));
                call.named
                    .iter()
                    .for_each(|(key, value)| self.heap.set(id, key, value.clone(), false));
                Shape::Container(id).into()
            }
            Known::AsMethod(name) => self.builtin_method(&first, name, &call.after(1)),
            Known::Map => self.each(path, &call.arg(1), &first, call),
            Known::GetMember => self.member(&first, &call.arg(1), span),
            _ => Value::UNKNOWN,
        }
    }
}

fn makes_client(path: &str, name: &str) -> bool {
    let is_wrapper = [
        "Buffer", "Array", "Text", "Base64", "String", "JSON", "File", "URL",
    ]
    .iter()
    .any(|word| path.contains(word));
    let is_class = path
        .split('.')
        .any(|part| part.starts_with(char::is_uppercase));
    !is_wrapper && (is_class || name.starts_with("create") || name.ends_with("client"))
}
