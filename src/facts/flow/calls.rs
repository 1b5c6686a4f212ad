//! Calls, and the package's own functions and classes.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use foldhash::fast::FixedState;

use super::Machine;
use super::arguments::Call;
use super::heap::{Closure, Handle};
use super::value::{Shape, Taints, Value};
use crate::facts::fact::Source;
use crate::facts::ir::{Argument, Expr, Function, Kind, Name};
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;
use crate::span::Span;

/// How often a function is walked anew for other arguments: ordinary ones, and telling ones.
const MAX_CONTEXTS: usize = 4;
const MAX_TELLING_CONTEXTS: usize = 64;
const MAX_CALL_DEPTH: usize = 100;
const CONSTRUCTORS: [&str; 2] = ["constructor", "__init__"];

/// What one function has given, by a digest of its arguments.
pub struct History {
    /// Keeps the address that this history is filed under from being used again.
    _function: Rc<Function>,
    results: Vec<(u64, Value)>,
    is_running: bool,
}

impl Machine<'_> {
    pub(super) fn eval_call(&mut self, callee: &Expr, arguments: &[Argument], span: Span) -> Value {
        let Kind::Member(object, key) = &callee.kind else {
            let callee = self.eval(callee);
            let call = self.arguments(arguments, span);
            return self.call(&callee, &call);
        };
        let (receiver, key) = (self.eval(object), self.eval_key(key));
        let call = self.arguments(arguments, span);
        self.method(object, &receiver, &key, &call)
    }

    pub(super) fn call(&mut self, callee: &Value, call: &Call) -> Value {
        match &callee.shape {
            Shape::Closure(id) => self.call_closure(*id, call),
            Shape::Symbol(path) if callee.taints.has(Source::Decoded) => self.within(
                |at| at.manner |= Tag::Disguised,
                |machine| machine.library(path, call),
            ),
            Shape::Symbol(path) => self.library(path, call),
            // PHP calls a function by its name in a string, and PowerShell's `New-Object` a type.
            Shape::Text(name) if self.at.unit.language == Language::Php => self.library(name, call),
            Shape::Text(name) if name.to_ascii_lowercase().ends_with(".tcpclient") => {
                self.connect(call)
            }
            Shape::Container(id) if self.heap.containers[*id].is_class => {
                let constructor = CONSTRUCTORS
                    .iter()
                    .find_map(|name| self.heap.field(callee, name))
                    .cloned();
                match constructor {
                    Some(Value {
                        shape: Shape::Closure(constructor),
                        ..
                    }) => drop(self.call_closure(constructor, call)),
                    _ => {
                        self.heap.mix(*id, &self.heap.deep_all(&call.positional));
                        call.named.iter().for_each(|(name, value)| {
                            self.heap.set(*id, name, value.clone(), true)
                        });
                    }
                }
                callee.clone()
            }
            Shape::Handle(id) => match self.heap.handles[*id].clone() {
                Handle::Resolver(before) => {
                    self.heap.handles[*id] = Handle::Resolver(call.arg(0).or(before));
                    Value::UNKNOWN
                }
                Handle::Client(base) => self.http(&base, call),
                _ => Value::UNKNOWN,
            },
            _ => self.unknown_call(&callee.taints, call),
        }
    }

    /// Code that cannot be seen may give back, or hand to a callback, anything that it is given.
    pub(super) fn unknown_call(&mut self, receiver: &Taints, call: &Call) -> Value {
        let mut taints = self
            .heap
            .deep_all(call.values())
            .except(Source::Fallback)
            .and(receiver);
        let data = Value::from(taints.clone());
        for value in call.values() {
            match value.shape {
                Shape::Closure(id) => {
                    let result =
                        self.call_closure(id, &Call::new(vec![data.clone(); 3], call.span));
                    taints.add(&self.heap.deep(&result));
                }
                Shape::Handle(id) if matches!(self.heap.handles[id], Handle::Resolver(_)) => {
                    drop(self.call(value, &Call::new(vec![data.clone()], call.span)))
                }
                _ => {}
            }
        }
        taints.into()
    }

    /// Hands `arguments` to each callback of a call.
    pub(super) fn call_back(&mut self, call: &Call, arguments: &[Value]) {
        for callback in call.values().filter(|value| value.is_closure()) {
            self.call(callback, &Call::new(arguments.to_vec(), call.span));
        }
    }

    pub(super) fn call_closure(&mut self, id: usize, call: &Call) -> Value {
        let closure = self.heap.closures[id].clone();
        let (key, digest) = (Rc::as_ptr(&closure.function), self.digest(&closure, call));
        let (is_running, contexts, known) =
            self.histories
                .get(&key)
                .map_or((false, 0, None), |history| {
                    let known = history.results.iter().find(|(seen, _)| *seen == digest);
                    (
                        history.is_running,
                        history.results.len(),
                        known.map(|(_, result)| result.clone()),
                    )
                });
        if let Some(result) = known {
            return result;
        }
        self.work += contexts / 8;
        let is_given = |test: fn(&Value) -> bool| {
            let mut given = call.values().chain([&self.at.stdin]);
            given.any(|value| self.any_part(value, test))
        };
        let is_spent = match contexts {
            0 => false,
            1..MAX_CONTEXTS if !self.is_hurried() => false,
            MAX_TELLING_CONTEXTS.. => !is_given(Value::is_alarming),
            _ => !is_given(Value::is_telling),
        };
        let is_too_deep = self.returns.len() > MAX_CALL_DEPTH;
        if is_too_deep && !is_running && !is_spent {
            self.give_up("its functions call each other over 100 deep");
        }
        if is_running || is_spent || is_too_deep {
            // The function's own sources still reach its caller.
            let first = self
                .histories
                .get(&key)
                .and_then(|history| history.results.first());
            let own = first
                .map(|(_, result)| self.heap.deep(result))
                .unwrap_or_default();
            return self
                .heap
                .deep_all(call.values())
                .narrowed()
                .without_keys()
                .and(&own)
                .into();
        }
        let result = self.enter(&closure, call);
        if let Some(history) = self.histories.get_mut(&key) {
            history.results.push((digest, result.clone()));
        }
        result
    }

    pub(super) fn any_part(&self, value: &Value, test: fn(&Value) -> bool) -> bool {
        match self.heap.container(value) {
            Some(container) => {
                let mut parts = container
                    .items
                    .iter()
                    .chain(container.fields.iter().map(|(_, value)| value))
                    .take(16);
                !container.is_class && (parts.any(test) || test(&self.heap.deep(value).into()))
            }
            None => test(value),
        }
    }

    /// Walks a function's body, whatever it has given before.
    pub(super) fn enter(&mut self, closure: &Closure, call: &Call) -> Value {
        let function = &closure.function;
        let history = self.histories.entry(Rc::as_ptr(function));
        let history = history.or_insert_with(|| History {
            _function: Rc::clone(function),
            results: Vec::new(),
            is_running: false,
        });
        if std::mem::replace(&mut history.is_running, true) {
            return self.heap.deep_all(call.values()).into();
        }
        let (caller, closures) = (self.step(call.span), self.heap.closures.len());
        let (modules, scope) = (self.modules.len(), self.heap.scope(Some(closure.scope)));
        self.returns.push(Value::UNKNOWN);
        self.within(
            |at| {
                at.manner = at
                    .manner
                    .with_if(at.unit.tags.has(Tag::Sample), Tag::Sample);
                (at.unit, at.scope, at.has_fallback, at.in_branch) =
                    (Rc::clone(&closure.unit), scope, false, false)
            },
            |machine| {
                let mut call = call.clone();
                call.positional
                    .iter_mut()
                    .for_each(|value| value.taints.pass(|| caller.clone()));
                machine.bind(closure, call);
                // What it assigns outside itself, it may or may not.
                machine.at.in_branch = closure.unit.language == Language::Shell;
                machine.eval(&function.body)
            },
        );
        if (self.heap.closures.len(), self.modules.len()) == (closures, modules) {
            self.heap.scopes.truncate(scope);
        }
        if let Some(history) = self.histories.get_mut(&Rc::as_ptr(function)) {
            history.is_running = false;
        }
        self.returns.pop().unwrap_or_default()
    }

    fn bind(&mut self, closure: &Closure, mut call: Call) {
        if closure.unit.language == Language::Shell {
            return self.bind_shell_arguments(call.positional);
        }
        call.positional
            .splice(0..0, closure.receiver.map(|id| Shape::Container(id).into()));
        let mut positional = call.positional.into_iter();
        for parameter in &closure.function.parameters {
            let name = match &parameter.target.kind {
                Kind::Name(name) => &**name,
                _ => "",
            };
            let named = call
                .named
                .iter()
                .position(|(key, _)| **key == *name)
                .map(|at| call.named.remove(at).1);
            let value = if parameter.is_rest {
                self.rest_arguments(positional.by_ref().collect(), &call.named)
            } else {
                match (named.or_else(|| positional.next()), &parameter.default) {
                    (Some(value), _) => value,
                    (None, Some(default)) => self.eval(default),
                    (None, None) => Value::UNKNOWN,
                }
            };
            match name {
                "" => self.assign(&parameter.target, &value, true),
                name => self.heap.define(self.at.scope, name, value),
            }
        }
    }

    fn rest_arguments(&mut self, positional: Vec<Value>, named: &[(Name, Value)]) -> Value {
        if !positional.is_empty() {
            return self.heap.list(positional);
        }
        let object = self.heap.object();
        named
            .iter()
            .for_each(|(name, value)| self.heap.set(object, name, value.clone(), false));
        Shape::Container(object).into()
    }

    fn digest(&self, closure: &Closure, call: &Call) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        (
            closure.scope,
            self.at.manner.without(Tag::Triggered),
            self.heap.hoards,
        )
            .hash(&mut hasher);
        for value in call.values().chain([&self.at.stdin]) {
            self.digest_value(value, &mut hasher);
            if let Some(container) = self.heap.container(value) {
                let parts = container
                    .items
                    .iter()
                    .chain(container.fields.iter().map(|(_, value)| value));
                parts
                    .take(16)
                    .for_each(|part| self.digest_value(part, &mut hasher));
                container
                    .summary
                    .iter()
                    .for_each(|origin| (origin.source, origin.tags).hash(&mut hasher));
            }
        }
        hasher.finish()
    }

    fn digest_value(&self, value: &Value, hasher: &mut impl Hasher) {
        match &value.shape {
            Shape::Text(text) | Shape::Symbol(text) => {
                (text.len(), &text.as_bytes()[..text.len().min(300)]).hash(hasher)
            }
            Shape::Closure(id) => self.heap.closures[*id].function.body.span.hash(hasher),
            Shape::Handle(id) | Shape::Module(id) => id.hash(hasher),
            Shape::Number(number) => number.hash(hasher),
            Shape::Unknown | Shape::Bool(_) | Shape::Container(_) => 0.hash(hasher),
        }
        value
            .taints
            .iter()
            .for_each(|origin| (origin.source, origin.tags).hash(hasher));
    }

    /// Walks each function that nothing has called, the last defined first, as it tends to call the others.
    pub(super) fn call_the_rest(&mut self) {
        while let Some(id) = self.pending.pop() {
            if !self
                .histories
                .contains_key(&Rc::as_ptr(&self.heap.closures[id].function))
            {
                self.call_closure(id, &Call::default());
            }
        }
    }

    /// Calls the timers' callbacks again, now that the rest has run.
    pub(super) fn call_timers(&mut self) {
        for (id, call) in std::mem::take(&mut self.later) {
            self.call_closure(id, &call);
        }
    }

    /// Calls the function among the arguments with those after it, as timers, threads and pools do.
    pub(super) fn call_later(&mut self, call: &Call, own_arguments: usize) {
        let is_function = |value: &Value| {
            value.is_closure()
                || matches!(&value.shape, Shape::Symbol(path) if super::library::is_known(path))
        };
        let Some((at, function)) = call
            .values()
            .enumerate()
            .find(|(_, value)| is_function(value))
        else {
            return;
        };
        let mut arguments = call.after(at + 1 + own_arguments);
        if let Some(list) = call.named("args") {
            arguments.positional = self.heap.items(list);
        }
        self.call(function, &arguments);
        if let Shape::Closure(id) = function.shape {
            self.later.push((id, arguments));
        }
    }

    pub(super) fn class(&mut self, members: &[Expr]) -> Value {
        let class = self.heap.object();
        self.heap.containers[class].is_class = true;
        let scope = self.heap.scope(Some(self.at.scope));
        self.heap
            .define(scope, "this", Shape::Container(class).into());
        self.within(
            |at| at.scope = scope,
            |machine| {
                members
                    .iter()
                    .for_each(|member| machine.class_member(class, member))
            },
        );
        let value = Value::from(Shape::Container(class));
        // The constructor sets the fields that the other methods read.
        if let Some(Shape::Closure(id)) = CONSTRUCTORS
            .iter()
            .find_map(|name| self.heap.field(&value, name))
            .map(|found| &found.shape)
        {
            self.pending.push(*id);
        }
        value
    }

    fn class_member(&mut self, class: usize, member: &Expr) {
        match &member.kind {
            Kind::Block(parts) => parts.iter().for_each(|part| self.class_member(class, part)),
            Kind::Assign { target, value, .. } if let Kind::Name(name) = &target.kind => {
                let value = self.eval(value);
                if let Shape::Closure(id) = value.shape {
                    let first = self.heap.closures[id]
                        .function
                        .parameters
                        .first()
                        .map(|parameter| &parameter.target.kind);
                    let takes_self = matches!(first, Some(Kind::Name(name)) if matches!(&**name, "self" | "cls"));
                    self.heap.closures[id].receiver = takes_self.then_some(class);
                }
                self.heap.set(class, name, value, false);
            }
            _ => drop(self.eval(member)),
        }
    }

    /// Calls a handler with data from outside the program.
    pub(super) fn call_with_input(
        &mut self,
        handler: &Value,
        source: Source,
        detail: &str,
        span: Span,
    ) {
        let data = Value::from(Taints::new(source, detail, Tags::NONE, self.step(span)));
        let arguments = if source == Source::Conversation {
            vec![data]
        } else {
            vec![data; 2]
        };
        self.call(handler, &Call::new(arguments, span));
    }
}
