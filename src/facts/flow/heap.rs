//! Variables, lists, objects and open handles.

use std::rc::Rc;

use super::value::{Shape, Taints, Value};
use super::{HashMap, Unit};
use crate::facts::ir::{Function, Name};

const MAX_ENTRIES: usize = 4_096;
const MAX_MERGED_FIELDS: usize = 24;
/// Data put into a nested container shows in this many of those around it.
const MAX_PARENTS: usize = 8;

#[derive(Default)]
pub struct Heap {
    pub scopes: Vec<Scope>,
    pub containers: Vec<Container>,
    pub closures: Vec<Closure>,
    pub handles: Vec<Handle>,
    /// How often private data has been put away, after which a function may do something new.
    pub hoards: usize,
}

#[derive(Default)]
pub struct Scope {
    pub names: HashMap<Name, Value>,
    pub parent: Option<usize>,
    /// Outside modules whose every name was imported.
    pub wildcards: Vec<Rc<str>>,
}

/// A list, an object, or a class, which stands for all its instances.
#[derive(Default)]
pub struct Container {
    pub items: Vec<Value>,
    pub fields: Vec<(Rc<str>, Value)>,
    /// Data under keys that are not known.
    pub rest: Taints,
    /// All the data in it, at any depth.
    pub summary: Taints,
    pub is_list: bool,
    pub is_class: bool,
    parent: Option<usize>,
}

#[derive(Clone)]
pub struct Closure {
    pub function: Rc<Function>,
    pub scope: usize,
    pub unit: Rc<Unit>,
    /// What Python passes as `self`.
    pub receiver: Option<usize>,
}

#[derive(Clone)]
pub enum Handle {
    /// An HTTP client with a base address.
    Client(Value),
    /// An open request or socket, with its address.
    Connection(Value),
    /// A file open for writing, with its path.
    File(Value),
    /// An archive being built, with the path or buffer that it goes to.
    Archive(Value),
    /// A running program that reads its input as code, with its name.
    Interpreter(Value),
    /// A promise's `resolve`, with what it has been given.
    Resolver(Value),
}

impl Container {
    pub fn field(&self, key: &str) -> Option<&Value> {
        self.fields
            .iter()
            .find(|(name, _)| **name == *key)
            .map(|(_, value)| value)
    }
}

impl Heap {
    pub fn scope(&mut self, parent: Option<usize>) -> usize {
        self.scopes.push(Scope {
            parent,
            ..Scope::default()
        });
        self.scopes.len() - 1
    }

    pub fn chain(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    /// The nearest scope that has the name.
    pub fn holder(&self, scope: usize, name: &str) -> Option<usize> {
        self.chain(scope)
            .find(|&scope| self.scopes[scope].names.contains_key(name))
    }

    pub fn lookup(&self, scope: usize, name: &str) -> Option<&Value> {
        self.chain(scope)
            .find_map(|scope| self.scopes[scope].names.get(name))
    }

    pub fn define(&mut self, scope: usize, name: &str, value: Value) {
        self.scopes[scope].names.insert(name.into(), value);
    }

    pub fn object(&mut self) -> usize {
        self.containers.push(Container::default());
        self.containers.len() - 1
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = Value>) -> Value {
        let list = self.object();
        self.containers[list].is_list = true;
        items.into_iter().for_each(|item| self.push(list, item));
        Shape::Container(list).into()
    }

    pub fn handle(&mut self, handle: Handle) -> Value {
        self.handles.push(handle);
        Shape::Handle(self.handles.len() - 1).into()
    }

    pub fn container(&self, value: &Value) -> Option<&Container> {
        match value.shape {
            Shape::Container(id) => self.containers.get(id),
            _ => None,
        }
    }

    pub fn field(&self, value: &Value, key: &str) -> Option<&Value> {
        self.container(value)?.field(key)
    }

    /// A list's items; any other value alone.
    pub fn items(&self, value: &Value) -> Vec<Value> {
        match self.container(value).filter(|list| list.is_list) {
            Some(list) => list
                .items
                .iter()
                .map(|item| {
                    item.shape
                        .clone()
                        .with(item.taints.clone().and(&value.taints))
                })
                .collect(),
            None => vec![value.clone()],
        }
    }

    /// All the data in a value.
    pub fn deep(&self, value: &Value) -> Taints {
        match self.container(value) {
            Some(container) => value.taints.clone().and(&container.summary),
            None => value.taints.clone(),
        }
    }

    pub fn deep_all<'v>(&self, values: impl IntoIterator<Item = &'v Value>) -> Taints {
        let mut taints = Taints::default();
        for value in values {
            taints.add(&value.taints);
            if let Some(container) = self.container(value) {
                taints.add(&container.summary);
            }
        }
        taints
    }

    pub fn push(&mut self, id: usize, item: Value) {
        if self.containers[id].items.len() >= MAX_ENTRIES {
            return self.mix(id, &self.deep(&item));
        }
        self.adopt(id, &item);
        self.containers[id].items.push(item);
    }

    /// One value for two that a place may hold. Of two objects or lists, the first takes in the other's data.
    pub fn either(&mut self, first: Value, other: Value) -> Value {
        if let (Shape::Container(id), Shape::Container(from)) = (&first.shape, &other.shape)
            && id != from
            && !self.containers[*id].is_class
            && !self.containers[*from].is_class
        {
            let from = &self.containers[*from];
            let fields: Vec<_> = from
                .fields
                .iter()
                .take(MAX_MERGED_FIELDS)
                .cloned()
                .collect();
            let further = from
                .fields
                .iter()
                .skip(MAX_MERGED_FIELDS)
                .map(|(_, value)| value);
            let rest = if from.summary.is_empty() {
                Taints::default()
            } else {
                self.deep_all(from.items.iter().chain(further).take(MAX_MERGED_FIELDS))
                    .and(&from.rest)
            };
            for (key, value) in fields {
                let merged = match self.containers[*id].field(&key) {
                    Some(own) => own.clone().or(value.shape.clone().with(self.deep(&value))),
                    None => value,
                };
                self.set(*id, &key, merged, false);
            }
            self.mix(*id, &rest);
        }
        first.or(other)
    }

    /// With `keeps_old`, the field may still hold what it held.
    pub fn set(&mut self, id: usize, key: &Rc<str>, value: Value, keeps_old: bool) {
        self.adopt(id, &value);
        let fields = &mut self.containers[id].fields;
        match fields.iter().position(|(name, _)| name == key) {
            Some(at) if keeps_old => fields[at].1 = value.or(std::mem::take(&mut fields[at].1)),
            Some(at) => fields[at].1 = value,
            None if fields.len() < MAX_ENTRIES => fields.push((Rc::clone(key), value)),
            None => self.mix(id, &self.deep(&value)),
        }
    }

    /// Puts data in under no known key.
    pub fn mix(&mut self, id: usize, taints: &Taints) {
        self.containers[id].rest.add(taints);
        self.summarise(id, taints);
    }

    /// Copies what `from` holds into a container.
    pub fn spread(&mut self, id: usize, from: &Value) {
        self.mix(id, &from.taints);
        let Some(source) = self.container(from) else {
            return;
        };
        let (items, fields, rest) = (
            source.items.clone(),
            source.fields.clone(),
            source.rest.clone(),
        );
        items.into_iter().for_each(|item| self.push(id, item));
        fields
            .into_iter()
            .for_each(|(key, value)| self.set(id, &key, value, false));
        self.mix(id, &rest);
    }

    fn adopt(&mut self, id: usize, value: &Value) {
        if let Shape::Container(child) = value.shape {
            self.containers[child].parent = Some(id);
        }
        self.summarise(id, &self.deep(value));
    }

    fn summarise(&mut self, id: usize, taints: &Taints) {
        let mut next = Some(id).filter(|_| !taints.is_empty());
        for _ in 0..MAX_PARENTS {
            let Some(id) = next else { break };
            let summary = &mut self.containers[id].summary;
            self.hoards += usize::from(taints.is_private() && !summary.is_private());
            summary.add(taints);
            next = self.containers[id].parent;
        }
    }
}
