//! Library calls on files and paths.

use super::table::Known;
use crate::facts::address;
use crate::facts::flow::Machine;
use crate::facts::flow::arguments::Call;
use crate::facts::flow::heap::Handle;
use crate::facts::flow::value::{Taints, Value};
use crate::package::Language;
use crate::span::Span;

impl Machine<'_> {
    pub(super) fn file_call(&mut self, known: Known, call: &Call) -> Option<Value> {
        let (first, span) = (call.arg(0), call.span);
        let mode = call.named("mode").cloned().unwrap_or_else(|| call.arg(1));
        Some(match known {
            Known::Read | Known::Open if address::is_url(call.text(0)) => {
                self.http(&Value::UNKNOWN, call)
            }
            Known::Read => {
                let content = self.read(&first, span);
                self.call_back(call, &[Value::UNKNOWN, content.clone()]);
                content
            }
            Known::Write => {
                self.write(&first, &call.arg(1), span);
                self.call_back(call, &[]);
                Value::UNKNOWN
            }
            // Perl names the handle first: `open(my $file, "<", $path)`.
            Known::Open if self.at.unit.language == Language::Perl => {
                let path = call.positional.last().cloned().unwrap_or_default();
                let mode = Value::text(if call.text(1).starts_with('>') {
                    "w"
                } else {
                    "r"
                });
                let file = self.open(
                    &path.retext(path.spelt().trim_start_matches(['<', '>', ' '])),
                    &mode,
                    span,
                );
                if let crate::facts::flow::value::Shape::Symbol(name) = &first.shape {
                    self.heap.define(self.at.scope, name, file);
                }
                Value::UNKNOWN
            }
            Known::Open => self.open(&first, &mode, span),
            Known::OpenForWriting => self.open(&first, &Value::text("w"), span),
            Known::Archive if writes(&mode) => self.heap.handle(Handle::Archive(
                call.named("fileobj").cloned().unwrap_or(first),
            )),
            Known::Archive => self
                .read(&first, span)
                .taints
                .and(&self.heap.deep_all(call.values()))
                .into(),
            Known::Unpack => {
                let archive = self.read(&first, span);
                self.unpack(&archive, false);
                Value::UNKNOWN
            }
            Known::Pack => {
                let content = self.read(call.named("root_dir").unwrap_or(&call.arg(2)), span);
                let path = self.joined(&[first, call.arg(1)], ".");
                self.write(&path, &content, span);
                path
            }
            Known::Copy if address::is_url(call.text(0)) => self.download(call),
            Known::Copy => {
                self.copy(&first, &call.arg(1), span);
                call.arg(1)
            }
            Known::Delete => {
                self.delete(&first, span);
                Value::UNKNOWN
            }
            Known::ListFolder => self.unknown_call(&Taints::default(), &call.after(1)),
            Known::Walk => {
                let level = self.heap.list([first]);
                self.heap.list([level])
            }
            Known::Glob => self.heap.list([first]),
            Known::JoinPath => {
                let parts: Vec<Value> = call
                    .positional
                    .iter()
                    .flat_map(|part| self.heap.items(part))
                    .collect();
                let from = parts
                    .iter()
                    .rposition(|part| part.spelt().starts_with('~'))
                    .unwrap_or(0);
                self.joined(&parts[from..], "/")
            }
            Known::Home => Value::text("~"),
            Known::TempFolder => Value::text("/tmp"),
            Known::TempFile if call.named("delete").is_some() => {
                self.heap.handle(Handle::File(self.temp_path(span)))
            }
            Known::TempFile => self.temp_path(span),
            Known::Folder => self.member(&first, &Value::text("parent"), span),
            _ => return None,
        })
    }

    /// Named after its line, so that two temporary files stay apart.
    pub(in crate::facts::flow) fn temp_path(&self, span: Span) -> Value {
        let step = self.step(span);
        Value::text(&format!("/tmp/tmp.{}", step.file.line(step.span.start)))
    }

    /// A file opened for reading stands for its content.
    pub(in crate::facts::flow) fn open(&mut self, path: &Value, mode: &Value, span: Span) -> Value {
        if !writes(mode) {
            return self.read(path, span);
        }
        self.write(path, &Value::text(""), span);
        self.heap.handle(Handle::File(path.clone()))
    }

    pub(in crate::facts::flow) fn download(&mut self, call: &Call) -> Value {
        let content = self.request(&call.arg(0), &Taints::default(), call.span);
        let path = call
            .positional
            .get(1)
            .or(call.named("filename"))
            .cloned()
            .unwrap_or_else(|| self.temp_path(call.span));
        self.write(&path, &content, call.span);
        self.heap.list([path])
    }
}

fn writes(mode: &Value) -> bool {
    mode.as_text()
        .is_some_and(|mode| mode.starts_with(['w', 'a', 'x']))
}
