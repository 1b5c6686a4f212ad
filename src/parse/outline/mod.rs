//! A syntax tree in one array, without comments and punctuation. Cheap to walk.
//!
//! tree-sitter gives one for any text. The quick readers give the same one, many times faster, for
//! well-formed Python and JavaScript in common syntax, and give up on anything else.

mod javascript;
mod python;
mod reader;
mod tree;

use super::syntax::Grammar;
use crate::span::Span;

/// Deeper nodes are left out, so that code which walks an outline may recurse.
const MAX_DEPTH: usize = 1_000;
const NO_ENTRY: u32 = u32::MAX;

pub struct Outline<'t> {
    text: &'t str,
    /// Each node follows its children, so the root is last.
    entries: Vec<Entry>,
    /// Nodes that have no parent yet, each with its height.
    orphans: Vec<(u32, u32)>,

    /// Some nodes lay deeper than [`MAX_DEPTH`].
    pub is_cut: bool,
}

struct Entry {
    kind: &'static str,
    role: &'static str,
    start: u32,
    end: u32,
    first_child: u32,
    next_sibling: u32,
}

impl<'t> Outline<'t> {
    /// Nothing if the text is beyond the quick readers.
    pub fn read_quickly(text: &'t str, grammar: Grammar) -> Option<Self> {
        match grammar {
            Grammar::Python => python::read(text),
            Grammar::JavaScript => javascript::read(text, false),
            Grammar::TypeScript | Grammar::Tsx => javascript::read(text, true),
        }
    }

    fn new(text: &'t str) -> Self {
        Self {
            text,
            entries: Vec::with_capacity(text.len() / 3),
            orphans: Vec::new(),

            is_cut: false,
        }
    }

    /// Adds a node that adopts the orphans from `first` on, and gives its height.
    fn add(&mut self, kind: &'static str, span: Span, first: usize) -> usize {
        let (mut first_child, mut height) = (NO_ENTRY, 0);
        for (child, below) in self.orphans.drain(first..).rev() {
            self.entries[child as usize].next_sibling = first_child;
            (first_child, height) = (child, height.max(below + 1));
        }
        self.orphans.push((self.entries.len() as u32, height));
        self.entries.push(Entry {
            kind,
            role: "",
            start: span.start as u32,
            end: span.end as u32,
            first_child,
            next_sibling: NO_ENTRY,
        });
        height as usize
    }

    fn set_last_role(&mut self, role: &'static str) {
        if let Some(last) = self.entries.last_mut() {
            last.role = role;
        }
    }

    pub fn root(&self) -> Branch<'_> {
        Branch {
            outline: self,
            index: self.entries.len() - 1,
        }
    }
}

/// One node of an outline.
#[derive(Clone, Copy)]
pub struct Branch<'o> {
    outline: &'o Outline<'o>,
    index: usize,
}

impl<'o> Branch<'o> {
    fn entry(self) -> &'o Entry {
        &self.outline.entries[self.index]
    }

    pub fn kind(self) -> &'static str {
        self.entry().kind
    }

    /// The role of this node in its parent, or `""`.
    pub fn role(self) -> &'static str {
        self.entry().role
    }

    pub fn span(self) -> Span {
        Span::new(self.entry().start as usize, self.entry().end as usize)
    }

    pub fn text(self) -> &'o str {
        self.span().of(self.outline.text)
    }

    /// The whole text that was parsed.
    pub fn source(self) -> &'o str {
        self.outline.text
    }

    pub fn children(self) -> impl Iterator<Item = Self> + use<'o> {
        let at = move |index: u32| {
            (index != NO_ENTRY).then_some(Self {
                index: index as usize,
                ..self
            })
        };
        std::iter::successors(at(self.entry().first_child), move |child| {
            at(child.entry().next_sibling)
        })
    }

    pub fn first(self) -> Option<Self> {
        self.children().next()
    }

    #[inline]
    pub fn field(self, role: &str) -> Option<Self> {
        self.children().find(|child| child.role() == role)
    }
}
