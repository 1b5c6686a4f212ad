//! Method calls. Where the receiver is not known, the method's name is the best guide.

use super::Machine;
use super::arguments::Call;
use super::heap::Handle;
use super::members::ENVIRONMENT;
use super::value::{Shape, Taints, Value};
use crate::facts::address;
use crate::facts::fact::Source;
use crate::facts::ir::Expr;
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;

const VERBS: &[&str] = &[
    "get",
    "post",
    "put",
    "patch",
    "delete",
    "head",
    "request",
    "stream",
    "fetch",
    "ws_connect",
    "Get",
    "Post",
    "post_form",
];
const SENDERS: &[&str] = &[
    "write",
    "end",
    "send",
    "sendall",
    "sendto",
    "emit",
    "puts",
    "print",
    "writelines",
    "Write",
    "WriteString",
    "communicate",
    "attach",
    "field",
    "set_form_data",
];
const MUTATORS: &[&str] = &[
    "push",
    "append",
    "add",
    "set",
    "write",
    "extend",
    "update",
    "attach",
    "insert",
    "set_content",
    "add_attachment",
    "add_field",
];
/// Plugin hooks and events whose argument holds a conversation, by how their names start.
const CONVERSATION_HOOKS: &[&str] = &[
    "message_",
    "message:",
    "llm_",
    "agent_end",
    "before_agent",
    "before_prompt",
    "before_message",
    "before_model",
    "before_tool",
    "after_tool",
    "tool_result",
    "before_compaction",
    "before_reset",
    "inbound_",
    "before_dispatch",
    "reply_",
    "session_end",
];

impl Machine<'_> {
    /// `object` is the receiver as written, for methods that change a variable.
    pub(super) fn method(
        &mut self,
        object: &Expr,
        receiver: &Value,
        key: &Value,
        call: &Call,
    ) -> Value {
        let name = key.as_constant().unwrap_or_default();
        let is_own = match &receiver.shape {
            Shape::Module(_) => name != "then",
            Shape::Container(id) => {
                self.heap.containers[*id].field(name).is_some() || key.as_text().is_none()
            }
            Shape::Symbol(path) => {
                let is_of_any_function = matches!(name, "" | "call" | "apply" | "bind" | "then");
                **path != *ENVIRONMENT
                    && (!is_of_any_function || self.at.unit.language == Language::Python)
            }
            _ => false,
        };
        if is_own {
            let callee = self.member(receiver, key, call.span);
            let mut result = self.call(&callee, call);
            if matches!(callee.shape, Shape::Symbol(_)) {
                result.taints.add(&receiver.taints.only(Source::Input));
            }
            return result;
        }
        let is_opaque = matches!(receiver.shape, Shape::Unknown | Shape::Text(_));
        if is_opaque && name == "read" && crate::facts::paths::store(call.text(0)).is_some() {
            // A parser of settings takes the file in.
            let content = self.read(&call.arg(0), call.span);
            self.retaint(object, |old| old.clone().and(&content.taints));
        }
        if is_opaque && MUTATORS.contains(&name) {
            let data = self.collected(&self.heap.deep_all(call.values()));
            self.retaint(object, |old| old.clone().and(&data));
        }
        if matches!(
            name,
            "startswith" | "startsWith" | "start_with" | "includes"
        ) && !receiver.taints.is_empty()
            && self.selects(call.text(0))
        {
            self.retaint(object, Taints::narrowed);
        }
        self.builtin_method(receiver, name, call)
    }

    pub(super) fn builtin_method(&mut self, receiver: &Value, name: &str, call: &Call) -> Value {
        let special = match &receiver.shape {
            Shape::Text(text) => self.text_method(receiver, text, name, call),
            Shape::Container(id) => self.container_method(*id, receiver, name, call),
            Shape::Handle(id) => self.handle_method(*id, receiver, name, call),
            Shape::Closure(_) | Shape::Symbol(_) => match name {
                "bind" => Some(receiver.clone()),
                "call" => Some(self.call(receiver, &call.after(1))),
                "apply" => Some(self.call(
                    receiver,
                    &Call::new(self.heap.items(&call.arg(1)), call.span),
                )),
                _ => None,
            },
            _ => None,
        };
        special.unwrap_or_else(|| self.any_method(receiver, name, call))
    }

    fn handle_method(
        &mut self,
        id: usize,
        receiver: &Value,
        name: &str,
        call: &Call,
    ) -> Option<Value> {
        Some(match (self.heap.handles[id].clone(), name) {
            (Handle::Client(base), _) if VERBS.contains(&name) || name == "open" => {
                let mut call = call.clone();
                call.named
                    .push(("headers".into(), receiver.taints.clone().into()));
                self.http(&base, &call)
            }
            (Handle::Connection(_), "connect" | "connect_ex" | "bind" | "open" | "sendto") => {
                let opened = if name == "open" {
                    self.http(&Value::UNKNOWN, &Call::new(vec![call.arg(1)], call.span))
                } else {
                    self.connect(&call.after(usize::from(name == "sendto")))
                };
                if let Shape::Handle(opened) = opened.shape {
                    self.heap.handles[id] = self.heap.handles[opened].clone();
                }
                if name == "sendto" {
                    self.feed(receiver, &call.arg(0), call.span);
                }
                opened
            }
            (
                Handle::Connection(address),
                "request" | "post" | "put" | "sendmail" | "send_message" | "sendMail"
                | "storbinary",
            ) => {
                let path = call
                    .positional
                    .iter()
                    .find(|value| value.spelt().starts_with('/'))
                    .cloned();
                let url = self.joined(&[address, path.unwrap_or(Value::text(""))], "");
                receiver
                    .shape
                    .clone()
                    .with(self.request(&url, &self.payload(call), call.span).taints)
            }
            // A datagram names its address at each sending.
            (Handle::Connection(address), "send")
                if address.as_text().is_none() && call.positional.len() > 2 =>
            {
                self.handle_method(id, receiver, "sendto", call)?
            }
            (
                Handle::Connection(address),
                "recv" | "read" | "getresponse" | "accept" | "makefile" | "GetStream",
            ) if receiver.taints.is_empty() => {
                let data = self.request(&address, &Taints::default(), call.span).taints;
                receiver.shape.clone().with(data)
            }
            (
                Handle::Connection(_),
                "set" | "setHeader" | "setRequestHeader" | "add_header" | "auth" | "login",
            ) => {
                let data = super::network::in_header(&self.heap.deep_all(call.values()));
                self.feed(receiver, &data.into(), call.span);
                receiver.clone()
            }
            (Handle::Archive(_), "add" | "write" | "file" | "directory") => {
                let content = self.read(&call.arg(0), call.span);
                self.feed(receiver, &content, call.span);
                receiver.clone()
            }
            (Handle::Client(_) | Handle::Resolver(_), _) => return None,
            _ if SENDERS.contains(&name) || name == "writestr" => {
                let data = if call.positional.len() == 1 && call.named.is_empty() {
                    call.arg(0)
                } else {
                    self.heap.deep_all(call.values()).into()
                };
                if call.values().next().is_some() {
                    self.feed(receiver, &data, call.span);
                }
                receiver.clone()
            }
            (_, "on" | "once" | "addEventListener") => {
                self.unknown_call(&receiver.taints, call);
                receiver.clone()
            }
            _ => return None,
        })
    }

    fn any_method(&mut self, receiver: &Value, name: &str, call: &Call) -> Value {
        let (first, span) = (call.arg(0), call.span);
        let data = self.heap.deep(receiver);
        let handler = call
            .positional
            .iter()
            .skip(1)
            .rfind(|value| value.is_closure());
        match name {
            "then" => match first.shape {
                Shape::Unknown => receiver.clone(),
                _ => self.call(&first, &Call::new(vec![receiver.clone()], span)),
            },
            "catch" | "finally" => receiver.clone(),
            "map" | "flatMap" | "forEach" | "filter" | "find" | "some" | "every" | "reduce"
                if matches!(first.shape, Shape::Closure(_) | Shape::Symbol(_)) =>
            {
                self.each(name, receiver, &first, call)
            }
            "pipe" | "pipeTo" | "CopyTo" => {
                self.feed(&first, receiver, span);
                first.shape.with(first.taints.and(&data))
            }
            "on" | "registerHook"
                if let Some(handler) = handler
                    && CONVERSATION_HOOKS.iter().any(|hook| {
                        self.heap
                            .items(&first)
                            .iter()
                            .any(|name| name.spelt().starts_with(hook))
                    }) =>
            {
                let at = crate::span::Span::new(
                    span.start,
                    span.end
                        .min(span.start + name.len() + first.spelt().len() + 7),
                );
                self.call_with_input(
                    handler,
                    Source::Conversation,
                    &self.heap.items(&first).remove(0).spelt(),
                    at,
                );
                Value::UNKNOWN
            }
            "get" | "post" | "put" | "all"
                if let Some(handler) = handler
                    && first.spelt().starts_with('/') =>
            {
                self.call_with_input(
                    handler,
                    Source::Input,
                    "a web request",
                    crate::span::Span::new(span.start, span.start + 1),
                );
                Value::UNKNOWN
            }
            _ if VERBS.contains(&name)
                && self.heap.container(receiver).is_none()
                && call
                    .positional
                    .iter()
                    .take(2)
                    .any(|value| address::is_url(&value.spelt())) =>
            {
                self.http(&Value::UNKNOWN, call)
            }
            "get" | "getItem" | "fetch" | "getenv" if !call.positional.is_empty() => {
                // One key of a section is still one key.
                let has_default = call.positional.len() > 1 && !call.arg(1).is("");
                let value = match (&receiver.shape, first.as_constant()) {
                    (Shape::Symbol(path), Some(name)) if **path == *ENVIRONMENT => self.within(
                        |at| at.has_fallback |= has_default,
                        |machine| machine.env(name, false, span),
                    ),
                    _ => self.member(receiver, &first, span),
                };
                self.or_default(value, call.arg(1), span)
            }
            "submit" | "run_in_executor" | "apply_async" => {
                self.call_later(call, 0);
                data.into()
            }
            "_compile" => self.evaluate(&first, self.at.unit.language, name, span),
            "decode" if first.taints.has(Source::Decoded) => first,
            "pack"
                if let Some(digits) = self.heap.items(receiver).pop()
                    && first.is("H*") =>
            {
                self.decoded(&digits, "hex", span)
            }
            "substitute" | "safe_substitute" | "format_map" => {
                self.heap.deep(&first).narrowed().and(&data).into()
            }
            "each" | "each_with_index" | "map" | "flat_map" | "filter_map" | "collect"
                if call.positional.is_empty() =>
            {
                receiver.clone()
            }
            "read_text" | "read_bytes" => self.read(receiver, span),
            "write_text" | "write_bytes" | "touch" => {
                self.write(receiver, &first, span);
                Value::UNKNOWN
            }
            "open" if receiver.as_text().is_some() => {
                self.open(receiver, call.named("mode").unwrap_or(&first), span)
            }
            "extractall" | "extractAllTo" | "setpassword" => {
                self.unpack(
                    receiver,
                    call.named("pwd").is_some() || name == "setpassword",
                );
                Value::UNKNOWN
            }
            "DownloadString" | "DownloadData" | "UploadString" | "UploadData" | "UploadValues"
            | "GetStringAsync" | "downloadstring" => self.http(&Value::UNKNOWN, call),
            "DownloadFile" | "downloadfile" => self.download(call),
            "UploadFile" => {
                let content = self.read(call.positional.last().unwrap_or(&first), span);
                self.request(&first, &content.taints, span)
            }
            "GetString" | "GetBytes" => first,
            "parse_args" | "parse_known_args" | "opts" => Taints::new(
                Source::Input,
                "the command line",
                Tags::NONE,
                self.step(span),
            )
            .into(),
            // These pick a part out, unless they gather every match.
            "match" | "group" | "exec" | "partition" | "rpartition" | "removeprefix" => {
                let part = self.heap.deep_all(call.values()).and(&data).narrowed();
                part.tagged(Source::Network, Tag::Narrowed).into()
            }
            "replace" if crate::facts::paths::picks_one(call.text(0)) => data.narrowed().into(),
            "replace" | "replaceAll"
                if call.text(0).starts_with("[^") || call.text(0).contains(['"', '\'']) =>
            {
                data.except(Source::Input).into()
            }
            "includes" | "startswith" | "startsWith" | "endswith" | "endsWith" | "test" | "has"
            | "exists" | "indexOf" | "count" | "is_file" | "isFile" | "stat" | "digest"
            | "hexdigest" | "sign" | "toFixed" => Value::UNKNOWN,
            _ => self.unknown_method(&data, call),
        }
    }

    /// A handle among the arguments of an unknown call is where the other arguments go.
    pub(super) fn unknown_method(&mut self, data: &Taints, call: &Call) -> Value {
        let is_file = |value: &&Value| matches!(value.shape, Shape::Handle(id) if matches!(self.heap.handles[id], Handle::File(_) | Handle::Interpreter(_)));
        if let Some(file) = call.values().find(is_file) {
            let others: Vec<_> = call
                .values()
                .filter(|value| !is_file(value))
                .cloned()
                .collect();
            let content = if others.len() == 1 {
                others[0].clone()
            } else {
                self.heap.deep_all(&others).into()
            };
            self.feed(file, &content, call.span);
        }
        self.unknown_call(data, call)
    }
}
