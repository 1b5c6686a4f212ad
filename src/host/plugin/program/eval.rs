//! The value of an expression, as far as constants, imports and plain functions show it.

use tree_sitter::Node;

use super::imports::called_specifier;
use super::index::{Binding, Slot};
use super::{At, Program, has_token, is_function, literal, name_of, unwrapped};
use crate::host::plugin::sdk::ENTRY_HELPERS;

pub(super) const FUEL: usize = 1_000_000;
const BUDGET: usize = 5_000;
const MAX_DEPTH: usize = 60;
const MAX_TEXT_BYTES: usize = 1_000;

#[derive(Clone)]
pub enum Value<'t> {
    Unknown,
    /// `undefined`, `null` or a missing property.
    Absent,
    Text(String, At<'t>),
    Boolean(bool, At<'t>),
    Object(At<'t>),
    List(At<'t>),
    Function(At<'t>),
    /// What a call of this `async` function gives.
    Promise(At<'t>),
    /// The exports of a module of the plugin.
    Module(usize),
    /// An export of another package, by name.
    Foreign(&'t str),
    /// What one of the SDK's entry helpers makes of these options.
    Defined {
        helper: &'t str,
        options: Box<Self>,
    },
    Parameter(Slot<'t>),
    /// The result of a call that cannot be followed.
    Call(At<'t>),
    /// The branches of a condition, a function's several returns, or the items of a loop.
    Any(Vec<Self>),
}

impl<'t> Value<'t> {
    /// Each value that this may be.
    pub fn each(self) -> Vec<Self> {
        match self {
            Self::Any(values) => values,
            value => vec![value],
        }
    }

    fn any(values: impl IntoIterator<Item = Self>) -> Self {
        let mut values: Vec<_> = values.into_iter().flat_map(Self::each).collect();
        match values.len() {
            1 => values.swap_remove(0),
            _ => Self::Any(values),
        }
    }

    /// The strings among the values that this may be.
    pub fn texts(self) -> Vec<(String, At<'t>)> {
        let text = |value| match value {
            Self::Text(text, at) => Some((text, at)),
            _ => None,
        };
        self.each().into_iter().filter_map(text).collect()
    }

    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }
}

impl<'t> Program<'t> {
    /// Runs one step of evaluation, if the bounds on depth and work allow it.
    fn step(&self, run: impl FnOnce() -> Value<'t>) -> Value<'t> {
        let depth = self.depth.get();
        if depth == 0 {
            self.budget.set(BUDGET);
        }
        if depth > MAX_DEPTH || !self.spend(1) {
            return Value::Unknown;
        }
        self.depth.set(depth + 1);
        let value = run();
        self.depth.set(depth);
        value
    }

    fn spend(&self, work: usize) -> bool {
        self.budget.set(self.budget.get().saturating_sub(work));
        self.burn(work) && self.budget.get() > 0
    }

    /// Counts work against the whole plugin; false once the limit is reached.
    pub fn burn(&self, work: usize) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(work));
        self.fuel.get() > 0
    }

    /// The children of an object, list or template, if there is budget to go through them.
    fn parts(&self, at: At<'t>) -> Option<Vec<At<'t>>> {
        self.spend(at.node.named_child_count() / 4)
            .then(|| at.children())
    }

    pub fn value(&self, at: At<'t>) -> Value<'t> {
        self.step(|| {
            self.evaluate(at.to(unwrapped(at.node)))
                .unwrap_or(Value::Unknown)
        })
    }

    /// The value of a call's argument.
    pub fn argument(&self, arguments: &[At<'t>], position: usize) -> Value<'t> {
        if arguments
            .iter()
            .take(position + 1)
            .any(|argument| argument.node.kind() == "spread_element")
        {
            return Value::Unknown;
        }
        arguments
            .get(position)
            .map_or(Value::Absent, |&argument| self.value(argument))
    }

    fn evaluate(&self, at: At<'t>) -> Option<Value<'t>> {
        let source = &self.graph.modules[at.module].file.text;
        Some(match at.node.kind() {
            "string" => {
                let text = literal(at.node, source).filter(|text| text.len() <= MAX_TEXT_BYTES)?;
                Value::Text(text.to_owned(), at)
            }
            "template_string" => self.joined(at, self.parts(at)?)?,
            "binary_expression" if self.text(at.field("operator")?) == "+" => {
                self.joined(at, vec![at.field("left")?, at.field("right")?])?
            }
            "true" | "false" => Value::Boolean(at.node.kind() == "true", at),
            "unary_expression" if self.text(at) == "!1" => Value::Boolean(false, at),
            "null" | "undefined" => Value::Absent,
            "object" => Value::Object(at),
            "array" => Value::List(at),
            "identifier" | "shorthand_property_identifier" => {
                let binding =
                    self.indexes[at.module].lookup(self.text(at), at.node.start_byte())?;
                self.bound(at.module, binding)
            }
            "member_expression" => self.property(
                self.value(at.field("object")?),
                self.text(at.field("property")?),
            ),
            "ternary_expression" => Value::any(
                [at.field("consequence")?, at.field("alternative")?].map(|at| self.value(at)),
            ),
            "assignment_expression" => self.value(at.field("right")?),
            "call_expression" => self.called(at)?,
            _ if is_function(at.node) => Value::Function(at),
            _ => return None,
        })
    }

    fn joined(&self, at: At<'t>, parts: Vec<At<'t>>) -> Option<Value<'t>> {
        let mut text = String::new();
        for part in parts {
            let value = match part.node.kind() {
                "string_fragment" => Value::Text(self.text(part).to_owned(), part),
                "template_substitution" => self.value(*part.children().first()?),
                _ => self.value(part),
            };
            let Value::Text(piece, _) = value else {
                return None;
            };
            text += &piece;
            (text.len() <= MAX_TEXT_BYTES).then_some(())?;
        }
        Some(Value::Text(text, at))
    }

    fn bound(&self, module: usize, binding: Binding<'t>) -> Value<'t> {
        let value = |node| self.value(At { module, node });
        match binding {
            Binding::Expression(node) => value(node),
            Binding::Property { of, key } => self.property(value(of), key),
            Binding::Item(list) => self.items(value(list)),
            Binding::Imported { source, name } => match self.target(module, source) {
                Some(target) if name == "*" => Value::Module(target),
                // The default import of a CommonJS module depends on the loader.
                Some(target) => match self.property(Value::Module(target), name) {
                    Value::Absent => Value::Unknown,
                    value => value,
                },
                None => Value::Foreign(name),
            },
            Binding::Parameter(slot) => Value::Parameter(slot),
            Binding::Opaque => Value::Unknown,
        }
    }

    fn target(&self, module: usize, source: Node) -> Option<usize> {
        self.indexes[module]
            .targets
            .get(&source.start_byte())
            .copied()
    }

    fn called(&self, call: At<'t>) -> Option<Value<'t>> {
        let module = &self.graph.modules[call.module];
        if let Some(source) = called_specifier(call.node, &module.file.text) {
            let target = self
                .target(call.module, source)
                .filter(|_| self.callee_name(call) != "import");
            return Some(target.map_or(Value::Foreign("*"), Value::Module));
        }
        let callee = call.field("function")?;
        if self.text(callee) == "Object.freeze" {
            return Some(self.argument(&call.arguments(), 0));
        }
        let function = self.value(callee);
        // Bundlers inline a helper or rename its export, but keep one of its two names.
        let exported = if let Value::Foreign(name) = function {
            name
        } else {
            ""
        };
        let helper = [exported, self.callee_name(call)]
            .into_iter()
            .find(|name| ENTRY_HELPERS.contains(name));
        Some(match (helper, function) {
            (Some(helper), _) => Value::Defined {
                helper,
                options: Box::new(self.argument(&call.arguments(), 0)),
            },
            (None, Value::Function(function)) if is_async(function) => Value::Promise(function),
            (None, Value::Function(function)) => self.returned(function),
            _ => Value::Call(call),
        })
    }

    /// What a function may return, or resolve to if it is `async`.
    pub fn returned(&self, function: At<'t>) -> Value<'t> {
        self.step(|| match function.field("body") {
            Some(body) if body.node.kind() != "statement_block" => self.value(body),
            _ => match self.indexes[function.module]
                .returns
                .get(&function.node.id())
            {
                Some(nodes) if self.spend(nodes.len()) => {
                    Value::any(nodes.iter().map(|&node| self.value(function.to(node))))
                }
                _ => Value::Unknown,
            },
        })
    }

    /// The items of a list, as far as they are written out.
    pub fn items(&self, list: Value<'t>) -> Value<'t> {
        self.step(|| match list {
            Value::List(list) => {
                let Some(items) = self.parts(list) else {
                    return Value::Unknown;
                };
                Value::any(items.into_iter().map(|item| match item.node.kind() {
                    "spread_element" => self.items(self.argument(&item.children(), 0)),
                    _ => self.value(item),
                }))
            }
            Value::Any(lists) => Value::any(lists.into_iter().map(|list| self.items(list))),
            _ => Value::Unknown,
        })
    }

    pub fn property(&self, owner: Value<'t>, key: &'t str) -> Value<'t> {
        self.step(|| match owner {
            Value::Object(object) => self.member(object, key).unwrap_or(Value::Unknown),
            Value::Module(module) => self.export(module, key),
            Value::Foreign("*") => Value::Foreign(key),
            Value::Parameter(slot) if slot.key.is_none() => Value::Parameter(Slot {
                key: Some(key),
                ..slot
            }),
            Value::Defined { helper, options } => match (helper, key) {
                (_, "default" | "module") => Value::Absent,
                ("defineFeaturePlugin", "id") => {
                    self.property(self.property(*options, "contract"), "pluginId")
                }
                (_, "id") | ("definePluginEntry", "register" | "kind") => {
                    self.property(*options, key)
                }
                _ => Value::Unknown,
            },
            Value::Any(owners) => {
                Value::any(owners.into_iter().map(|owner| self.property(owner, key)))
            }
            Value::Absent => Value::Absent,
            _ => Value::Unknown,
        })
    }

    fn member(&self, object: At<'t>, key: &'t str) -> Option<Value<'t>> {
        let source = &self.graph.modules[object.module].file.text;
        for part in self.parts(object)?.into_iter().rev() {
            if part.node.kind() == "spread_element" {
                match self.property(self.argument(&part.children(), 0), key) {
                    Value::Absent => continue,
                    Value::Any(_) => return None,
                    value => return Some(value),
                }
            }
            let name = part.field("key").or(part.field("name")).unwrap_or(part);
            if matches!(name.node.kind(), "computed_property_name" | "ERROR") {
                return None;
            }
            if name_of(name.node, source) == key {
                return (!has_token(part.node, "get"))
                    .then(|| self.value(part.field("value").unwrap_or(part)));
            }
        }
        Some(Value::Absent)
    }

    fn export(&self, module: usize, name: &'t str) -> Value<'t> {
        let index = &self.indexes[module];
        if let Some(&binding) = index.exports.get(name) {
            return self.bound(module, binding);
        }
        if index.is_open || !self.spend(index.stars.len()) {
            return Value::Unknown;
        }
        if let Some(node) = index.whole_export {
            return match self.value(At { module, node }) {
                whole if name == "default" => whole,
                whole => self.property(whole, name),
            };
        }
        let stars = index.stars.iter().filter(|_| name != "default");
        let mut values = stars.map(|&source| match self.target(module, source) {
            Some(target) => self.property(Value::Module(target), name),
            None => Value::Unknown,
        });
        values
            .find(|value| !value.is_absent())
            .unwrap_or(Value::Absent)
    }
}

pub(super) fn is_async(function: At) -> bool {
    has_token(function.node, "async") && !has_token(function.node, "*")
}
