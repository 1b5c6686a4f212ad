//! Expressions, statements and assignments.

use std::rc::Rc;

use super::heap::Closure;
use super::value::{Shape, Taints, Value};
use super::{MAX_WORK, Machine};
use crate::facts::address;
use crate::facts::fact::{HOLE, Source};
use crate::facts::ir::{Expr, Function, Kind, Name, Operator};
use crate::facts::tags::{Tag, Tags};
use crate::package::Language;
use crate::span::Span;

const MAX_DEPTH: usize = 2_500;

impl Machine<'_> {
    pub(super) fn eval(&mut self, expr: &Expr) -> Value {
        self.work += 1;
        if self.work > MAX_WORK || self.depth > MAX_DEPTH {
            self.give_up("following its values takes too much work");
            return Value::UNKNOWN;
        }
        self.depth += 1;
        let value = self.eval_kind(&expr.kind, expr.span);
        self.depth -= 1;
        value
    }

    pub(super) fn eval_all(&mut self, exprs: &[Expr]) -> Vec<Value> {
        exprs.iter().map(|expr| self.eval(expr)).collect()
    }

    fn eval_kind(&mut self, kind: &Kind, span: Span) -> Value {
        match kind {
            Kind::Unknown => Value::UNKNOWN,
            Kind::Text(text) => self.literal(text),
            Kind::Escaped(text) => {
                Shape::Text(Rc::clone(text)).with(self.disguise("escapes", span))
            }
            Kind::Number(number) => Shape::Number(*number).into(),
            Kind::Bool(flag) => Shape::Bool(*flag).into(),
            Kind::Name(name) => self.name(name, span),
            Kind::Variable { name, default } => self.variable(name, default.as_deref(), span),
            Kind::Member(object, key) => {
                let (object, key) = (self.eval(object), self.eval_key(key));
                self.member(&object, &key, span)
            }
            Kind::Slice {
                of,
                start,
                reversed,
            } => {
                let of = self.eval(of);
                if *reversed {
                    self.reversed(&of, span)
                } else {
                    self.slice(&of, *start)
                }
            }
            Kind::Call(callee, arguments) => self.eval_call(callee, arguments, span),
            Kind::Concat(parts) => {
                let parts = self.eval_all(parts);
                self.sum(&parts)
            }
            Kind::Binary(operator, left, right) => {
                let (left, right) = (self.eval(left), self.eval(right));
                self.binary(*operator, &left, &right)
            }
            Kind::Either(choices) => self.either(choices, span),
            Kind::Effects(parts) => {
                self.block(parts);
                Value::UNKNOWN
            }
            Kind::Block(statements) => self.block(statements),
            Kind::Output(commands) => self.output(commands),
            Kind::Spread(inner) => self.eval(inner),
            Kind::List(items) => {
                let items = self.items(items);
                self.heap.list(items)
            }
            Kind::Object(entries) => self.object(entries),
            Kind::Function(function) => self.closure(function),
            Kind::Class(members) => self.class(members),
            Kind::Assign {
                target,
                value,
                declares,
            } => {
                let mut value = self.eval(value);
                value.taints.pass(|| self.step(span));
                self.assign(target, &value, *declares);
                value
            }
            Kind::Import(name) => {
                let name = self.eval_key(name);
                self.import(&name, span)
            }
            Kind::ImportAll(module) => {
                let module = self.eval(module);
                self.import_all(&module)
            }
            Kind::Return(value) => self.give_back(value),
            Kind::Maybe { body, on_equality } => {
                let manner = self.at.manner.with_if(*on_equality, Tag::Triggered);
                self.within(
                    |at| (at.in_branch, at.manner) = (true, manner),
                    |machine| machine.output(body),
                )
            }
            Kind::Loop { target, over, body } => self.run_loop(target, over, body),
            Kind::Command(command) => self.eval_command(command, span),
            Kind::Pipeline(stages) => self.pipeline(stages, span),
            Kind::Background(command) => self.within(
                |at| at.manner |= Tag::Background,
                |machine| machine.eval(command),
            ),
        }
    }

    fn literal(&self, text: &Rc<str>) -> Value {
        let holes = &self.at.unit.holes;
        let taints = match (!holes.is_empty()).then(|| text.find(HOLE)).flatten() {
            Some(0) => holes.clone(),
            Some(_) => holes.spliced(),
            None => Taints::default(),
        };
        Shape::Text(Rc::clone(text)).with(taints)
    }

    pub(super) fn disguise(&self, how: &str, span: Span) -> Taints {
        Taints::new(Source::Decoded, how, Tags::NONE, self.step(span))
    }

    /// A member's or module's name. One word written in several pieces is a disguise.
    pub(super) fn eval_key(&mut self, key: &Expr) -> Value {
        let mut value = self.eval(key);
        let is_word = |text: &str| {
            text.bytes()
                .all(|byte| byte.is_ascii_alphabetic() || byte == b'_')
        };
        if matches!(key.kind, Kind::Concat(_)) && value.as_text().is_some_and(is_word) {
            value.taints.add(&self.disguise("pieces", key.span));
        }
        value
    }

    fn name(&mut self, name: &Name, span: Span) -> Value {
        match self.heap.lookup(self.at.scope, name) {
            Some(value) => value.clone(),
            None => self.free_name(name, span),
        }
    }

    fn block(&mut self, statements: &[Expr]) -> Value {
        let is_function = |statement: &&Expr| matches!(&statement.kind, Kind::Assign { value, declares: true, .. } if matches!(value.kind, Kind::Function(_)));
        // A function can be called above its declaration.
        let mut last = Value::UNKNOWN;
        for statement in statements.iter().filter(is_function).chain(
            statements
                .iter()
                .filter(|statement| !is_function(statement)),
        ) {
            last = self.eval(statement);
        }
        last
    }

    fn output(&mut self, commands: &[Expr]) -> Value {
        let mut printed = Vec::new();
        for command in commands {
            let value = self.eval(command);
            if !matches!(value.shape, Shape::Unknown) || !value.taints.is_empty() {
                printed.push(value);
            }
        }
        match printed.len() {
            0 | 1 => printed.pop().unwrap_or_default(),
            2..=8 => self.joined(&printed, "\n"),
            _ => self.heap.deep_all(&printed).into(),
        }
    }

    fn either(&mut self, choices: &[Expr], span: Span) -> Value {
        let had_fallback = self.at.has_fallback;
        let mut result: Option<Value> = None;
        for (index, choice) in choices.iter().enumerate() {
            self.at.has_fallback = had_fallback || index + 1 < choices.len();
            let value = self.eval(choice);
            result = Some(match result {
                Some(first) => self.or_default(first, value, span),
                None => value,
            });
        }
        self.at.has_fallback = had_fallback;
        result.unwrap_or_default()
    }

    pub(super) fn or_default(&mut self, first: Value, mut default: Value, span: Span) -> Value {
        if first.as_text().is_none() && default.as_text().is_some_and(address::is_url) {
            default.taints.add(&Taints::new(
                Source::Fallback,
                "",
                Tags::NONE,
                self.step(span),
            ));
        }
        // An empty default says nothing of a value that is really there.
        let is_empty = default.is("")
            || self
                .heap
                .container(&default)
                .is_some_and(|it| it.items.is_empty() && it.fields.is_empty());
        if is_empty && matches!(first.shape, Shape::Unknown | Shape::Symbol(_)) {
            first
        } else {
            self.heap.either(first, default)
        }
    }

    fn binary(&mut self, operator: Operator, left: &Value, right: &Value) -> Value {
        match (operator, left.as_number(), right.as_number()) {
            (Operator::Subtract, Some(left), Some(right)) => {
                Shape::Number(left.wrapping_sub(right)).into()
            }
            (Operator::Xor, Some(left), Some(right)) => Shape::Number(left ^ right).into(),
            (Operator::Divide, None, None) if left.as_text().or(right.as_text()).is_some() => {
                self.joined(&[left.clone(), right.clone()], "/")
            }
            (Operator::Percent, ..) if left.as_text().is_some() => {
                self.printf(left, &self.heap.items(right))
            }
            (Operator::Subtract | Operator::Divide | Operator::Percent, ..) => Value::UNKNOWN,
            _ => self.heap.deep_all([left, right]).into(),
        }
    }

    pub(super) fn closure(&mut self, function: &Rc<Function>) -> Value {
        let id = self.heap.closures.len();
        let (function, unit) = (Rc::clone(function), Rc::clone(&self.at.unit));
        self.heap.closures.push(Closure {
            function,
            scope: self.at.scope,
            unit,
            receiver: None,
        });
        self.pending.push(id);
        Shape::Closure(id).into()
    }

    fn give_back(&mut self, value: &Expr) -> Value {
        let mut result = self.eval(value);
        if self.at.unit.language != Language::Shell {
            result.taints.pass(|| self.step(value.span));
        }
        if let Some(before) = self.returns.pop() {
            let merged = self.or_default(result, before, value.span);
            self.returns.push(merged);
        }
        Value::UNKNOWN
    }

    pub(super) fn assign(&mut self, target: &Expr, value: &Value, declares: bool) {
        match &target.kind {
            Kind::Name(name) => self.set_variable(name, value.clone(), declares, target.span),
            Kind::Variable { name, .. } => self.note_setting(name, value, target.span),
            Kind::Member(object, key) => self.assign_member(object, key, value, target.span),
            Kind::Either(choices) => {
                if let [target, default] = choices.as_slice() {
                    let default = self.eval(default);
                    let value = self.or_default(value.clone(), default, target.span);
                    self.assign(target, &value, declares);
                }
            }
            Kind::List(targets) => {
                for (index, target) in (0..).zip(targets) {
                    let item = self.member(value, &Shape::Number(index).into(), target.span);
                    self.assign(target, &item, declares);
                }
            }
            Kind::Object(entries) => {
                for (key, target) in entries {
                    let had_fallback = std::mem::replace(
                        &mut self.at.has_fallback,
                        matches!(target.kind, Kind::Either(_)),
                    );
                    let key = key.as_ref().map(|key| self.eval(key));
                    let part = key.map_or_else(
                        || value.clone(),
                        |key| self.member(value, &key, target.span),
                    );
                    self.at.has_fallback = had_fallback;
                    self.assign(target, &part, declares);
                }
            }
            _ => drop(self.eval(target)),
        }
    }

    pub(super) fn set_variable(&mut self, name: &Name, value: Value, declares: bool, span: Span) {
        if self.at.unit.language == Language::Shell {
            self.note_setting(name, &value, span);
            self.session.has_wallet_key |= crate::facts::paths::is_wallet_key(name);
        }
        // Python's `global` is not lowered, so a name that is still unset outside is taken to be meant.
        let is_unset = |scope: &usize| {
            matches!(self.heap.scopes[*scope].names[name].shape, Shape::Unknown)
                && self.heap.scopes[*scope].parent.is_none()
        };
        let outer = self.heap.holder(self.at.scope, name);
        let scope = match (declares, self.at.unit.language) {
            (false, _) => outer,
            (true, Language::Python) if !self.returns.is_empty() => outer
                .filter(is_unset)
                .filter(|_| name.starts_with('_') || !name.contains(char::is_lowercase)),
            (true, _) => None,
        };
        let scope = scope.unwrap_or(self.at.scope);
        self.heap.hoards += usize::from(scope != self.at.scope && value.taints.is_private());
        let is_fresh = declares && self.at.unit.language != Language::Python;
        let keeps_old = self.at.in_branch && !is_fresh;
        let old = keeps_old
            .then(|| self.heap.scopes[scope].names.remove(name))
            .flatten();
        let value = match old {
            Some(old) => self.heap.either(value, old),
            None => value,
        };
        self.heap.scopes[scope].names.insert(Rc::clone(name), value);
    }

    /// Changes the data of the variable that `expr` starts from.
    pub(super) fn retaint(&mut self, expr: &Expr, change: impl FnOnce(&Taints) -> Taints) {
        match &expr.kind {
            Kind::Member(object, _) => self.retaint(object, change),
            Kind::Name(name) => {
                let holder = self.heap.holder(self.at.scope, name);
                let value = holder.and_then(|scope| self.heap.scopes[scope].names.get_mut(name));
                if let Some(value) = value
                    .filter(|value| !matches!(value.shape, Shape::Container(_) | Shape::Module(_)))
                {
                    value.taints = change(&value.taints);
                }
            }
            _ => {}
        }
    }

    fn run_loop(&mut self, target: &Expr, over: &Expr, body: &Expr) -> Value {
        let over = self.eval(over);
        let results = self.iterate(&over, |machine, item| {
            machine.at.in_branch = false;
            machine.assign(target, &item, true);
            machine.at.in_branch = true;
            machine.eval(body)
        });
        self.heap.deep_all(&results).into()
    }
}
