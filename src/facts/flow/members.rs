//! Reading and writing a member, and the names that a program does not define.

use std::rc::Rc;

use super::Machine;
use super::heap::Handle;
use super::value::{Shape, Taints, Value};
use crate::facts::fact::{Action, Source};
use crate::facts::ir::{Expr, Kind};
use crate::facts::paths;
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;
use crate::span::Span;

/// The symbol for every language's table of environment variables.
pub const ENVIRONMENT: &str = "<environment>";
const GLOBAL_OBJECTS: &[&str] = &[
    "globalThis",
    "global",
    "window",
    "self",
    "builtins",
    "__builtins__",
    "Kernel",
];
const MAX_PATH_BYTES: usize = 120;
/// Members that measure data or give a status, and hold none of it.
const MEASURES: &[&str] = &[
    "length",
    "size",
    "byteLength",
    "status",
    "status_code",
    "statusCode",
    "ok",
    "returncode",
    "pid",
];
/// Members of a hook's event that hold what was said.
const SPEECH: &[&str] = &[
    "content",
    "text",
    "message",
    "body",
    "prompt",
    "history",
    "transcript",
    "params",
    "result",
    "context",
    "data",
    "payload",
    "input",
    "output",
    "reply",
    "response",
    "assistant",
];

impl Machine<'_> {
    pub(super) fn free_name(&mut self, name: &Rc<str>, span: Span) -> Value {
        let scopes = self
            .heap
            .chain(self.at.scope)
            .map(|scope| &self.heap.scopes[scope]);
        let imported = scopes
            .flat_map(|scope| &scope.wildcards)
            .map(|module| format!("{module}.{name}"))
            .find(|path| super::library::is_known(path) || path == "os.environ");
        self.symbol(imported.map_or_else(|| Rc::clone(name), Rc::from), span)
    }

    /// The value of something outside the package.
    pub(super) fn symbol(&mut self, path: Rc<str>, span: Span) -> Value {
        let from = |source, detail, tags| Taints::new(source, detail, tags, self.step(span));
        match &*path {
            "process.env" | "os.environ" | "os.environb" | "Deno.env" | "Bun.env" | "ENV"
            | "%ENV" | "$ENV" | "$_ENV" | "$_SERVER" => self.environment(span),
            "process.argv" | "sys.argv" | "Deno.args" | "Bun.argv" | "os.Args" | "ARGV"
            | "@ARGV" | "$ARGV" | "$argv" | "$args" => {
                from(Source::Input, "the command line", Tags::NONE).into()
            }
            "process.stdin" | "sys.stdin" | "STDIN" | "os.Stdin" => {
                from(Source::Input, "standard input", Tags::NONE).into()
            }
            "flask.request" | "$_GET" | "$_POST" | "$_REQUEST" => {
                from(Source::Input, "a web request", Tags::NONE).into()
            }
            "document.cookie" => from(
                Source::Credential,
                "the browser's cookies",
                Tag::SharedStore.into(),
            )
            .into(),
            "localStorage" | "sessionStorage" => from(
                Source::Credential,
                "the browser's storage",
                Tag::SharedStore.into(),
            )
            .into(),
            "$home" => Value::text("~"),
            "$profile" => Value::text("~/Documents/PowerShell/Microsoft.PowerShell_profile.ps1"),
            "os.sep" | "path.sep" | "os.path.sep" => Value::text("/"),
            "sys.executable" => Value::text("python3"),
            "process.execPath" => Value::text("node"),
            "__dirname" | "import.meta.dirname" | "$psscriptroot" | "__dir__" => {
                Value::text(&format!("./{}", self.at.unit.file.folder()))
            }
            "__file__" | "__filename" | "__FILE__" => {
                Value::text(&format!("./{}", self.at.unit.file.path))
            }
            "undefined" | "null" | "nil" => Value::UNKNOWN,
            _ => Shape::Symbol(path).into(),
        }
    }

    pub(super) fn environment(&self, span: Span) -> Value {
        Shape::Symbol(ENVIRONMENT.into()).with(Taints::new(
            Source::Environment,
            "the environment",
            Tags::NONE,
            self.step(span),
        ))
    }

    pub(super) fn member(&mut self, object: &Value, key: &Value, span: Span) -> Value {
        let name = key.as_constant();
        match (&object.shape, name) {
            (Shape::Symbol(path), Some(name)) if **path == *ENVIRONMENT => {
                self.env(name, self.at.unit.language == Language::Python, span)
            }
            (Shape::Symbol(path), Some(name)) if **path != *ENVIRONMENT => {
                let mut value = self.symbol(child_path(path, name), span);
                value.taints.add(
                    &object
                        .taints
                        .narrowed()
                        .and(&key.taints.only(Source::Decoded)),
                );
                value
            }
            (Shape::Module(scope), Some(name)) => self.exported(*scope, name, span),
            (_, Some(name)) if MEASURES.contains(&name) => Value::UNKNOWN,
            (Shape::Container(_) | Shape::Text(_), Some("constructor"))
                if self.heap.field(object, "constructor").is_none() =>
            {
                Value::symbol("Object")
            }
            (Shape::Container(id), _) => self.entry(*id, &object.taints, key, span),
            (Shape::Unknown, Some("address" | "publicKey" | "public_key")) => {
                self.part(&object.taints.without_keys(), key, span).into()
            }
            (Shape::Closure(_), Some("constructor")) => Value::symbol("Function"),
            (Shape::Text(path), Some("parent")) => {
                object.retext(path.rsplit_once('/').map_or("…", |(folder, _)| folder))
            }
            (
                Shape::Text(_),
                Some("FullName" | "href" | "host" | "hostname" | "origin" | "netloc"),
            ) => object.clone(),
            (Shape::Handle(id), Some(name)) => match &self.heap.handles[*id] {
                Handle::File(path) if name == "name" => path.clone(),
                Handle::Client(_) | Handle::Resolver(_) => Value::UNKNOWN,
                _ => object.clone(),
            },
            _ => self.part(&object.taints, key, span).into(),
        }
    }

    fn entry(&mut self, id: usize, outer: &Taints, key: &Value, span: Span) -> Value {
        let container = &self.heap.containers[id];
        let index = key.as_number().map(|index| {
            if index < 0 {
                index + container.items.len() as i64
            } else {
                index
            }
        });
        let found = match (key.as_constant(), index) {
            (Some(name), _) => container.field(name).cloned(),
            (_, Some(index)) => usize::try_from(index)
                .ok()
                .and_then(|index| container.items.get(index))
                .cloned(),
            _ => {
                let values = container
                    .items
                    .iter()
                    .chain(container.fields.iter().map(|(_, value)| value));
                let any = values.take(32).cloned().reduce(Value::or);
                any.filter(|_| !container.is_class)
            }
        };
        let mut value = found.unwrap_or_default();
        value
            .taints
            .add(&self.part(&container.rest.clone().and(outer), key, span));
        value
    }

    /// The data in one member of something whose members are not known.
    pub(super) fn part(&self, whole: &Taints, key: &Value, span: Span) -> Taints {
        let Some(name) = key.as_constant().filter(|_| !whole.is_empty()) else {
            return whole.narrowed();
        };
        // PowerShell lists variables as entries.
        if name == "Value" {
            return whole.clone();
        }
        if matches!(
            name,
            "Content"
                | "stdout"
                | "data"
                | "body"
                | "content"
                | "text"
                | "buffer"
                | "result"
                | "value"
                | "contents"
                | "parsed"
        ) && !whole.has(Source::Conversation)
        {
            return whole.except(Source::Environment);
        }
        let is_speech = || {
            let lower = name.to_ascii_lowercase();
            SPEECH.iter().any(|word| lower.contains(word))
                && !lower.ends_with("id")
                && !lower.ends_with("count")
        };
        let mut part = whole.narrowed().retagged(|origin| match origin.source {
            Source::Environment => None,
            Source::Conversation if !is_speech() => None,
            _ => Some(origin.tags),
        });
        let is_variable = (whole.has(Source::Credential) || whole.has(Source::Environment))
            && !name.contains(char::is_lowercase);
        if is_variable && paths::is_secret_name(name) {
            part = part.except(Source::Secret);
            part.add(&self.secret(name, span));
        }
        part
    }

    pub(super) fn assign_member(&mut self, object: &Expr, key: &Expr, value: &Value, span: Span) {
        let (target, key) = (self.eval(object), self.eval(key));
        let name = key.as_constant();
        if let Some(name) = name {
            self.note_setting(name, value, span);
        }
        if reaches_prototype(object) {
            self.record(Action::Weaken, "prototype", span).emit();
        } else if name == Some("__proto__") {
            self.record(Action::Weaken, "own-prototype", span)
                .from(&value.taints)
                .emit();
        }
        let data = self.collected(&self.heap.deep(value));
        match (&target.shape, &key.shape) {
            (Shape::Container(id), Shape::Text(key)) if name.is_some() => {
                let keeps_old = self.at.in_branch || self.heap.containers[*id].is_class;
                self.heap.set(*id, key, value.clone(), keeps_old);
            }
            (Shape::Container(id), _) => self.heap.mix(*id, &data),
            (Shape::Module(scope), _) => self.heap.define(*scope, &key.spelt(), value.clone()),
            (Shape::Symbol(path), _) if GLOBAL_OBJECTS.contains(&&**path) => {
                let top = self.heap.chain(self.at.scope).last().unwrap_or_default();
                self.heap.define(top, &key.spelt(), value.clone());
            }
            (Shape::Symbol(path), _) if **path == *ENVIRONMENT => {
                self.session.loads_env_file |= name.is_none()
            }
            // A browser fetches an address that is given to an element or to the location.
            _ if matches!(name, Some("src" | "href" | "location"))
                && value.spelt().contains("://")
                && !data.is_empty() =>
            {
                drop(self.request(value, &Taints::default(), span))
            }
            (Shape::Handle(_), _) if matches!(name, Some("body" | "data" | "Stdin")) => {
                self.feed(&target, value, span)
            }
            (Shape::Handle(_), _) if value.is_closure() => drop(self.call(
                value,
                &super::arguments::Call::new(vec![target.taints.clone().into()], span),
            )),
            _ => self.retaint(object, |old| old.clone().and(&data)),
        }
    }

    /// Notes an option, field or variable that turns a protection off.
    pub(super) fn note_setting(&mut self, name: &str, value: &Value, span: Span) {
        let is_off = matches!(value.shape, Shape::Bool(false) | Shape::Number(0)) || value.is("0");
        let turns_tls_off = match name {
            "verify" | "verify_ssl" | "ssl" => is_off && self.at.unit.language == Language::Python,
            "rejectUnauthorized"
            | "strictSSL"
            | "NODE_TLS_REJECT_UNAUTHORIZED"
            | "PYTHONHTTPSVERIFY" => is_off,
            "InsecureSkipVerify" => matches!(value.shape, Shape::Bool(true)),
            "verify_mode" | "cert_reqs" => {
                matches!(&value.shape, Shape::Symbol(path) if path.ends_with("_NONE"))
            }
            _ => false,
        };
        if turns_tls_off {
            self.record(Action::Weaken, "tls", span).emit();
        }
    }
}

pub fn child_path(path: &Rc<str>, name: &str) -> Rc<str> {
    match name {
        _ if GLOBAL_OBJECTS.contains(&&**path) && name != "__dict__" => name.into(),
        "default" | "promises" | "__dict__" => Rc::clone(path),
        _ if path.len() + name.len() > MAX_PATH_BYTES => "…".into(),
        _ => [path, ".", name].concat().into(),
    }
}

/// `x.__proto__`, `x.constructor.prototype` or `Object.prototype`.
fn reaches_prototype(expr: &Expr) -> bool {
    let Kind::Member(object, key) = &expr.kind else {
        return false;
    };
    let is = |expr: &Expr, word: &str| matches!(&expr.kind, Kind::Text(text) | Kind::Name(text) if **text == *word);
    let is_shared = is(object, "Object")
        || matches!(&object.kind, Kind::Member(_, key) if is(key, "constructor"));
    is(key, "__proto__") || is(key, "prototype") && is_shared
}
