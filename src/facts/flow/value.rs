//! What is known of a value: its shape, and where its data came from.

use std::borrow::Cow;
use std::rc::Rc;

use crate::facts::fact::{HOLE, Origin, Source, Step};
use crate::facts::tags::{Tag, Tags};
use crate::facts::{address, paths};

const MAX_ALIKE_ORIGINS: usize = 3;
const MAX_STEPS: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Value {
    pub shape: Shape,
    pub taints: Taints,
}

/// The numbers are places in the heap.
#[derive(Clone, Debug, Default)]
pub enum Shape {
    #[default]
    Unknown,
    /// With [`HOLE`] for each unknown part.
    Text(Rc<str>),
    Number(i64),
    Bool(bool),
    /// Something that the package does not define, by its dotted name.
    Symbol(Rc<str>),
    Container(usize),
    Closure(usize),
    Module(usize),
    Handle(usize),
}

impl Shape {
    pub fn with(self, taints: Taints) -> Value {
        Value {
            shape: self,
            taints,
        }
    }
}

impl From<Shape> for Value {
    fn from(shape: Shape) -> Self {
        shape.with(Taints::default())
    }
}

impl From<Taints> for Value {
    fn from(taints: Taints) -> Self {
        Shape::Unknown.with(taints)
    }
}

impl Value {
    pub const UNKNOWN: Self = Self {
        shape: Shape::Unknown,
        taints: Taints(Vec::new()),
    };

    pub fn text(text: &str) -> Self {
        Shape::Text(text.into()).into()
    }

    pub fn symbol(path: &str) -> Self {
        Shape::Symbol(path.into()).into()
    }

    /// Other text that carries the same data.
    pub fn retext(&self, text: &str) -> Self {
        Shape::Text(text.into()).with(self.taints.clone())
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.shape {
            Shape::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Text with no unknown part.
    pub fn as_constant(&self) -> Option<&str> {
        self.as_text().filter(|text| !text.contains(HOLE))
    }

    pub fn as_number(&self) -> Option<i64> {
        match self.shape {
            Shape::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.as_text() == Some(text)
    }

    pub fn is_closure(&self) -> bool {
        matches!(self.shape, Shape::Closure(_))
    }

    /// As it would read inside a string.
    pub fn spelt(&self) -> Cow<'_, str> {
        match &self.shape {
            Shape::Text(text) => Cow::Borrowed(text),
            Shape::Number(number) => Cow::Owned(number.to_string()),
            _ => Cow::Borrowed("…"),
        }
    }

    /// Whether the value could turn a capability into a finding.
    pub fn is_telling(&self) -> bool {
        let is_notable = |origin: &Origin| match origin.source {
            Source::Input | Source::Fallback => false,
            Source::Secret => paths::owner(&origin.detail).is_some(),
            _ => !origin.tags.has(Tag::Narrowed),
        };
        self.taints.iter().any(is_notable)
            || self
                .as_text()
                .is_some_and(|text| text.contains("://") || names_store(text))
    }

    /// Whether honest code seldom passes such a value around.
    pub fn is_alarming(&self) -> bool {
        self.taints.is_private()
            || self.taints.has(Source::Decoded)
            || self.as_text().is_some_and(is_doubtful)
    }

    /// One value for two that a place may hold. It has the shape that says more, `self` on a tie.
    #[must_use]
    pub fn or(mut self, mut other: Self) -> Self {
        let rank = |value: &Self| match &value.shape {
            Shape::Unknown => 0,
            Shape::Bool(_) | Shape::Number(_) => 1,
            Shape::Symbol(path) if !path.contains('.') => 1,
            Shape::Text(text) if text.chars().all(|c| c == HOLE) => 1,
            _ => 2,
        };
        let prefers_other = match (self.as_text(), other.as_text()) {
            (Some(ours), Some(theirs)) if ours != theirs && is_doubtful(theirs) => {
                !is_doubtful(ours)
            }
            _ => rank(&other) > rank(&self),
        };
        if prefers_other {
            std::mem::swap(&mut self, &mut other);
        }
        self.taints.add(&other.taints);
        self
    }
}

fn is_doubtful(text: &str) -> bool {
    names_store(text) || address::is_url(text) && address::classify(text).has_any(Tags::DOUBTFUL)
}

fn names_store(text: &str) -> bool {
    text.len() < 200
        && (text.contains('.') || text.contains("id_"))
        && !text.contains(['\n', ':'])
        && paths::store(text).is_some()
}

#[derive(Clone, Debug, Default)]
pub struct Taints(Vec<Rc<Origin>>);

impl Taints {
    pub fn new(source: Source, detail: &str, tags: Tags, step: Step) -> Self {
        Self(vec![Rc::new(Origin {
            source,
            detail: detail.into(),
            tags,
            steps: vec![step],
            named_at: None,
        })])
    }

    #[must_use]
    pub fn named_at(mut self, step: Option<Step>) -> Self {
        self.0
            .iter_mut()
            .for_each(|origin| Rc::make_mut(origin).named_at.clone_from(&step));
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Origin> {
        self.0.iter().map(|origin| &**origin)
    }

    /// Whether it holds a whole store, the environment or a conversation.
    pub fn is_private(&self) -> bool {
        self.iter().any(|origin| {
            matches!(
                origin.source,
                Source::Credential | Source::Environment | Source::Conversation
            ) && !origin.tags.has(Tag::Narrowed)
        })
    }

    pub fn has(&self, source: Source) -> bool {
        self.iter().any(|origin| origin.source == source)
    }

    /// Origins are capped for each kind apart, so that harmless ones cannot crowd out another.
    pub fn add(&mut self, other: &Self) {
        for new in &other.0 {
            let alike = || {
                self.iter()
                    .filter(|old| old.source == new.source && old.tags == new.tags)
            };
            if alike().count() < MAX_ALIKE_ORIGINS && alike().all(|old| old.detail != new.detail) {
                self.0.push(Rc::clone(new));
            }
        }
    }

    #[must_use]
    pub fn and(mut self, other: &Self) -> Self {
        self.add(other);
        self
    }

    /// Gives each origin new tags, or drops it.
    #[must_use]
    pub fn retagged(&self, tags_of: impl Fn(&Origin) -> Option<Tags>) -> Self {
        let changed = self.0.iter().filter_map(|origin| match tags_of(origin)? {
            tags if tags == origin.tags => Some(Rc::clone(origin)),
            tags => Some(Rc::new(Origin {
                tags,
                ..Origin::clone(origin)
            })),
        });
        Self(changed.collect())
    }

    #[must_use]
    pub fn tagged(&self, source: Source, tag: Tag) -> Self {
        self.retagged(|origin| Some(origin.tags.with_if(origin.source == source, tag)))
    }

    #[must_use]
    pub fn only(&self, source: Source) -> Self {
        self.retagged(|origin| (origin.source == source).then_some(origin.tags))
    }

    #[must_use]
    pub fn except(&self, source: Source) -> Self {
        self.retagged(|origin| (origin.source != source).then_some(origin.tags))
    }

    /// One part was picked out. Any part of a key store is as bad as the whole.
    #[must_use]
    pub fn narrowed(&self) -> Self {
        let has_parts = |origin: &Origin| {
            matches!(origin.source, Source::Credential | Source::Environment)
                && !origin.tags.has(Tag::KeyStore)
        };
        self.retagged(|origin| Some(origin.tags.with_if(has_parts(origin), Tag::Narrowed)))
    }

    /// Without single keys; whole stores stay.
    #[must_use]
    pub fn without_keys(&self) -> Self {
        let is_key = |origin: &Origin| {
            origin.source == Source::Secret
                || origin.source == Source::Credential && origin.tags.has(Tag::Narrowed)
        };
        self.retagged(|origin| (!is_key(origin)).then_some(origin.tags))
    }

    /// The data now stands after other text on a line.
    #[must_use]
    pub fn spliced(&self) -> Self {
        let may_be_code = |origin: &Origin| {
            matches!(
                origin.source,
                Source::Network | Source::Input | Source::Decoded | Source::Conversation
            )
        };
        self.retagged(|origin| Some(origin.tags.with_if(may_be_code(origin), Tag::Spliced)))
    }

    /// Notes that the data passes `step`.
    pub fn pass(&mut self, step: impl Fn() -> Step) {
        for origin in &mut self.0 {
            if origin.steps.len() < MAX_STEPS && !matches!(origin.source, Source::Fallback) {
                let step = step();
                if !origin.steps.iter().any(|old| old.overlaps(&step)) {
                    Rc::make_mut(origin).steps.push(step);
                }
            }
        }
    }
}
