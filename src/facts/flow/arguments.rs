//! The values that a call is given.

use std::rc::Rc;

use super::Machine;
use super::value::Value;
use crate::facts::ir::{Argument, Kind, Name};
use crate::span::Span;

/// A longer list that is spread into a call stays one argument.
const MAX_SPREAD: usize = 16;

#[derive(Clone, Default)]
pub struct Call {
    pub positional: Vec<Value>,
    pub named: Vec<(Name, Value)>,
    pub span: Span,
}

impl Call {
    pub fn new(positional: Vec<Value>, span: Span) -> Self {
        Self {
            positional,
            named: Vec::new(),
            span,
        }
    }

    pub fn arg(&self, index: usize) -> Value {
        self.positional.get(index).cloned().unwrap_or_default()
    }

    pub fn text(&self, index: usize) -> &str {
        self.positional
            .get(index)
            .and_then(Value::as_text)
            .unwrap_or_default()
    }

    pub fn named(&self, name: &str) -> Option<&Value> {
        self.named
            .iter()
            .find(|(key, _)| **key == *name)
            .map(|(_, value)| value)
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.positional
            .iter()
            .chain(self.named.iter().map(|(_, value)| value))
    }

    /// The same call without its first `count` arguments.
    pub fn after(&self, count: usize) -> Self {
        Self {
            positional: self.positional.iter().skip(count).cloned().collect(),
            named: self.named.clone(),
            span: self.span,
        }
    }
}

impl Machine<'_> {
    pub(super) fn arguments(&mut self, arguments: &[Argument], span: Span) -> Call {
        let mut call = Call {
            span,
            ..Call::default()
        };
        for argument in arguments {
            let value = self.eval_key(&argument.value);
            match &argument.name {
                Some(name) => call.named.push((Rc::clone(name), value)),
                None => match (&argument.value.kind, self.heap.container(&value)) {
                    (Kind::Spread(_), Some(list))
                        if list.is_list
                            && (1..=MAX_SPREAD).contains(&list.items.len())
                            && list.rest.is_empty()
                            && value.taints.is_empty() =>
                    {
                        call.positional.extend(list.items.iter().cloned());
                    }
                    _ => call.positional.push(value),
                },
            }
        }
        for (name, value) in &call.named {
            let manner = self.at.manner | self.reach(&call);
            self.within(
                |at| at.manner = manner,
                |machine| machine.note_setting(name, value, span),
            );
        }
        call
    }
}
