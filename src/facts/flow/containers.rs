//! Building, walking and changing lists and objects.

use super::Machine;
use super::arguments::Call;
use super::value::{Shape, Taints, Value};
use crate::facts::fact::Source;
use crate::facts::ir::{Expr, Kind};
use crate::facts::paths;
use crate::facts::tags::Tag;

/// Telling items are walked one by one; the others stand in for each other.
const MAX_PLAIN_ITEMS: usize = 3;
const MAX_TELLING_ITEMS: usize = 64;
const MAX_NESTED_LOOPS: usize = 3;

/// A loop under way.
pub struct Iteration {
    over: Taints,
    /// The body picks out the entries of one name or prefix.
    is_selective: bool,
}

impl Machine<'_> {
    pub(super) fn object(&mut self, entries: &[(Option<Expr>, Expr)]) -> Value {
        let id = self.heap.object();
        let (object, outer) = (Value::from(Shape::Container(id)), self.at.scope);
        if entries
            .iter()
            .any(|(_, value)| matches!(value.kind, Kind::Function(_)))
            && self.heap.lookup(outer, "this").is_none()
        {
            self.at.scope = self.heap.scope(Some(outer));
            self.heap.define(self.at.scope, "this", object.clone());
        }
        for (key, expr) in entries {
            let (key, value) = (key.as_ref().map(|key| self.eval(key)), self.eval(expr));
            self.work += self.heap.containers[id].fields.len() / 64;
            match key.as_ref().map(|key| (&key.shape, key.as_constant())) {
                Some((Shape::Text(key), Some(name))) => {
                    self.note_setting(name, &value, expr.span);
                    self.heap.set(id, key, value, false);
                }
                Some(_) => self.heap.mix(id, &self.collected(&self.heap.deep(&value))),
                None => self.copy_into(id, &value),
            }
        }
        self.at.scope = outer;
        let tool = self
            .heap
            .field(&object, "execute")
            .filter(|_| self.heap.field(&object, "parameters").is_some());
        if let (Some(execute), Some((_, first))) = (tool.cloned(), entries.first()) {
            self.call_with_input(&execute, Source::Input, "a tool's arguments", first.span);
        }
        object
    }

    pub(super) fn items(&mut self, exprs: &[Expr]) -> Vec<Value> {
        let mut items = Vec::with_capacity(exprs.len());
        for expr in exprs {
            let mut value = self.eval(expr);
            if !matches!(expr.kind, Kind::Spread(_)) {
                items.push(value);
                continue;
            }
            if value.as_constant().is_some() {
                value = self.builtin_method(
                    &value,
                    "split",
                    &Call::new(vec![Value::text("")], expr.span),
                );
            }
            let spread = self.heap.items(&value);
            self.work += spread.len();
            items.extend(spread);
            items.extend(
                self.heap
                    .container(&value)
                    .filter(|list| !list.rest.is_empty())
                    .map(|list| Value::from(list.rest.clone())),
            );
        }
        items
    }

    pub(super) fn copy_into(&mut self, id: usize, from: &Value) {
        let size = self
            .heap
            .container(from)
            .map_or(0, |from| from.items.len() + from.fields.len());
        self.work += size + size * size / 64;
        self.heap.spread(id, from);
    }

    /// Parts of a store that a loop gathers one by one add up to the store again.
    pub(super) fn collected(&self, taints: &Taints) -> Taints {
        taints.retagged(|origin| {
            let gathers = |iteration: &Iteration| {
                let mut sources = iteration.over.iter();
                !iteration.is_selective
                    && sources.any(|whole| {
                        whole.detail == origin.detail && !whole.tags.has(Tag::Narrowed)
                    })
            };
            Some(if self.iterations.iter().any(gathers) {
                origin.tags.without(Tag::Narrowed)
            } else {
                origin.tags
            })
        })
    }

    /// Notes a test for one name or prefix. Tests for words like `TOKEN` gather secrets; they do not pick one.
    pub(super) fn selects(&mut self, pattern: &str) -> bool {
        let is_selective = paths::picks_one(pattern);
        if let Some(iteration) = self.iterations.last_mut() {
            iteration.is_selective |= is_selective;
        }
        is_selective
    }

    /// Runs `body` on the items of a value, and gives its results.
    pub(super) fn iterate(
        &mut self,
        over: &Value,
        mut body: impl FnMut(&mut Self, Value) -> Value,
    ) -> Vec<Value> {
        let items = self.representatives(over);
        self.iterations.push(Iteration {
            over: self.heap.deep(over),
            is_selective: false,
        });
        let results = self.within(
            |at| at.loops += usize::from(items.len() > 1),
            |machine| {
                let each = |item: &Value| {
                    let result = body(machine, item.clone());
                    result.shape.with(machine.collected(&result.taints))
                };
                items.iter().map(each).collect()
            },
        );
        self.iterations.pop();
        results
    }

    fn representatives(&mut self, over: &Value) -> Vec<Value> {
        let Some(container) = self.heap.container(over) else {
            let is_lone_item = over.as_text().is_some()
                && self.at.unit.language == crate::package::Language::PowerShell;
            return vec![if is_lone_item {
                over.clone()
            } else {
                over.taints.clone().into()
            }];
        };
        let unknown = container.rest.clone().and(&over.taints);
        let mut items = match container.is_list {
            true => self.heap.items(over),
            false => container
                .fields
                .iter()
                .map(|(key, _)| Value::text(key))
                .collect(),
        };
        self.work += items.len();
        // Character codes and single letters are text in pieces.
        let is_piece = |item: &Value| {
            item.as_number().is_some() || item.as_text().is_some_and(|text| text.len() == 1)
        };
        let is_spelling = items.len() > 3 && items.iter().all(is_piece);
        if self.at.loops >= MAX_NESTED_LOOPS || self.is_hurried() {
            items = items.into_iter().reduce(Value::or).into_iter().collect();
        } else if items.len() > MAX_PLAIN_ITEMS && !is_spelling {
            let (mut telling, plain): (Vec<_>, Vec<_>) = items
                .into_iter()
                .partition(|item| self.any_part(item, Value::is_telling));
            if telling.len() > MAX_TELLING_ITEMS {
                telling.sort_by_cached_key(|item| !self.any_part(item, Value::is_alarming));
            }
            let rest = self
                .heap
                .deep_all(plain.iter().chain(telling.iter().skip(MAX_TELLING_ITEMS)));
            items = telling
                .into_iter()
                .take(MAX_TELLING_ITEMS)
                .chain([rest.into()])
                .collect();
        }
        if items.is_empty() || !unknown.is_empty() {
            items.push(unknown.into());
        }
        items
    }

    /// Methods that take a function to each item, whatever they are called on.
    pub(super) fn each(
        &mut self,
        name: &str,
        over: &Value,
        function: &Value,
        call: &Call,
    ) -> Value {
        let mut is_selective = false;
        let results = self.iterate(over, |machine, item| {
            let arguments = Call::new(
                if name == "reduce" {
                    vec![call.arg(1), item]
                } else {
                    vec![item]
                },
                call.span,
            );
            let result = match function.shape {
                Shape::Closure(id) => machine.enter(&machine.heap.closures[id].clone(), &arguments),
                _ => machine.call(function, &arguments),
            };
            is_selective |= machine
                .iterations
                .last()
                .is_some_and(|iteration| iteration.is_selective);
            if matches!(result.shape, Shape::Container(_)) {
                result.shape.clone().with(
                    machine
                        .collected(&machine.heap.deep(&result))
                        .retagged(|origin| (!origin.tags.has(Tag::Narrowed)).then_some(origin.tags))
                        .and(&result.taints),
                )
            } else {
                result
            }
        });
        match name {
            "filter" if is_selective => self.heap.deep(over).narrowed().into(),
            "filter" => over.clone(),
            "find" => self.member(over, &Value::UNKNOWN, call.span),
            "map" | "flatMap" if self.heap.container(over).is_some() => self.heap.list(results),
            "map" | "flatMap" | "reduce" => self.heap.deep_all(&results).into(),
            _ => Value::UNKNOWN,
        }
    }

    pub(super) fn container_method(
        &mut self,
        id: usize,
        receiver: &Value,
        name: &str,
        call: &Call,
    ) -> Option<Value> {
        let is_list = self.heap.containers[id].is_list;
        Some(match name {
            "append" | "set" | "setdefault" | "put" if !is_list => {
                let data = self.collected(&self.heap.deep_all(call.values()));
                match call.arg(0).as_constant() {
                    Some(key) if call.positional.len() > 1 => {
                        self.heap.set(id, &key.into(), call.arg(1), true)
                    }
                    _ => self.heap.mix(id, &data),
                }
                call.arg(1)
            }
            "push" | "append" | "add" | "unshift" | "insert" | "write" => {
                for value in &call.positional {
                    self.heap.push(
                        id,
                        value
                            .shape
                            .clone()
                            .with(self.collected(&self.heap.deep(value))),
                    );
                }
                Value::UNKNOWN
            }
            "extend" | "update" => {
                call.positional
                    .iter()
                    .for_each(|from| self.copy_into(id, from));
                call.named
                    .iter()
                    .for_each(|(key, value)| self.heap.set(id, key, value.clone(), false));
                Value::UNKNOWN
            }
            "concat" => self.sum(&[std::slice::from_ref(receiver), &call.positional].concat()),
            "join" => self.join_list(
                receiver,
                if call.positional.is_empty() {
                    ","
                } else {
                    call.text(0)
                },
                call.span,
            ),
            "reverse" | "toReversed" => self.reversed(receiver, call.span),
            "splice" | "copy" | "sort" | "toSorted" | "flat" | "keys" => receiver.clone(),
            "pop" | "shift" | "at" => self.member(receiver, &call.arg(0), call.span),
            "items" | "entries" | "values" if !is_list => {
                let container = &self.heap.containers[id];
                let (fields, rest) = (container.fields.clone(), container.rest.clone());
                self.work += fields.len();
                let pair = |(key, value): (std::rc::Rc<str>, Value)| {
                    if name == "values" {
                        value
                    } else {
                        self.heap.list([Shape::Text(key).into(), value])
                    }
                };
                let items: Vec<_> = fields.into_iter().map(pair).collect();
                self.heap.list(items).shape.with(rest.and(&receiver.taints))
            }
            _ => return None,
        })
    }
}
