//! A plugin's own modules, read far enough to tell what the host gets when it imports them.
//!
//! Whatever cannot be told from the text alone is `Value::Unknown`, and no rule speaks of it.

mod api;
mod eval;
mod graph;
mod imports;
mod index;

use std::cell::Cell;

pub use api::{ApiCall, Definition};
pub use eval::Value;
pub use graph::{Graph, Module};
pub use imports::{Import, Timing};
use tree_sitter::Node;

use self::index::Index;
use crate::span::Span;

/// A syntax node, and the module that it is in.
#[derive(Clone, Copy)]
pub struct At<'t> {
    pub module: usize,
    pub node: Node<'t>,
}

impl<'t> At<'t> {
    pub fn span(self) -> Span {
        self.node.byte_range().into()
    }

    /// A function up to its body, or else the opening bracket.
    pub fn head(self) -> Span {
        let start = self.node.start_byte();
        let parameters = self.field("parameters").or(self.field("parameter"));
        Span::new(start, parameters.map_or(start + 1, |at| at.node.end_byte()))
    }

    pub fn field(self, name: &str) -> Option<Self> {
        Some(self.to(self.node.child_by_field_name(name)?))
    }

    /// The named children, less comments.
    pub fn children(self) -> Vec<Self> {
        children(self.node)
            .into_iter()
            .map(|node| self.to(node))
            .collect()
    }

    pub fn arguments(self) -> Vec<Self> {
        self.field("arguments")
            .map(Self::children)
            .unwrap_or_default()
    }

    fn to(self, node: Node<'t>) -> Self {
        Self {
            module: self.module,
            node,
        }
    }
}

pub struct Program<'t> {
    pub graph: &'t Graph,
    indexes: Vec<Index<'t>>,
    /// Steps of evaluation left for the whole plugin, and for the question in hand.
    fuel: Cell<usize>,
    budget: Cell<usize>,
    depth: Cell<usize>,
}

impl<'t> Program<'t> {
    pub fn of(graph: &'t Graph) -> Self {
        Self {
            graph,
            indexes: graph.modules.iter().map(Index::of).collect(),
            fuel: Cell::new(eval::FUEL),
            budget: Cell::new(0),
            depth: Cell::new(0),
        }
    }

    pub fn path(&self, at: At) -> &'t str {
        &self.graph.modules[at.module].file.path
    }

    pub fn text(&self, at: At) -> &'t str {
        at.span().of(&self.graph.modules[at.module].file.text)
    }

    /// Every call in a module, in source order.
    pub fn calls(&self, module: usize) -> impl Iterator<Item = At<'t>> {
        let calls = self.indexes[module].calls.iter();
        calls.map(move |call| At {
            module,
            node: call.node,
        })
    }

    /// The last name in a call's callee: `c` in `a.b.c()`.
    pub fn callee_name(&self, call: At<'t>) -> &'t str {
        let callee = call
            .field("function")
            .map(|callee| callee.to(unwrapped(callee.node)));
        callee.map_or("", |callee| {
            self.text(callee.field("property").unwrap_or(callee))
        })
    }
}

fn children(node: Node<'_>) -> Vec<Node<'_>> {
    let mut cursor = node.walk();
    node.named_children(&mut cursor)
        .filter(|child| child.kind() != "comment")
        .collect()
}

fn text_of<'t>(node: Node, text: &'t str) -> &'t str {
    text.get(node.byte_range()).unwrap_or_default()
}

/// The content of a string or template with no escapes or substitutions.
fn literal<'t>(node: Node, text: &'t str) -> Option<&'t str> {
    let quoted = text_of(node, text);
    let is_plain =
        node.kind() == "string" || node.kind() == "template_string" && !quoted.contains("${");
    quoted
        .get(1..quoted.len().checked_sub(1)?)
        .filter(|inner| is_plain && !inner.contains('\\'))
}

/// A name in an import, an export or an object's key, quoted or not.
fn name_of<'t>(node: Node, text: &'t str) -> &'t str {
    literal(node, text).unwrap_or_else(|| text_of(node, text))
}

/// Whether a keyword or mark such as `async` is a direct child of `node`.
fn has_token(node: Node, token: &str) -> bool {
    let mut cursor = node.walk();
    node.children(&mut cursor)
        .any(|child| !child.is_named() && child.kind() == token)
}

fn is_function(node: Node) -> bool {
    matches!(
        node.kind(),
        "function_declaration"
            | "function_expression"
            | "arrow_function"
            | "method_definition"
            | "generator_function"
            | "generator_function_declaration"
    )
}

/// An expression without the brackets and type assertions around it.
fn unwrapped(mut node: Node<'_>) -> Node<'_> {
    for _ in 0..16 {
        let inner = match node.kind() {
            "as_expression" | "satisfies_expression" | "non_null_expression" => {
                children(node).first().copied()
            }
            "parenthesized_expression" | "type_assertion" | "sequence_expression" => {
                children(node).pop()
            }
            _ => None,
        };
        match inner {
            Some(inner) => node = inner,
            None => break,
        }
    }
    node
}

/// Visits each named node, parents first, with its depth. `visit` says whether to go into it.
fn walk<'t>(root: Node<'t>, mut visit: impl FnMut(Node<'t>, usize, Option<&'t str>) -> bool) {
    let (mut cursor, mut depth) = (root.walk(), 0);
    loop {
        let node = cursor.node();
        if node.is_named() && visit(node, depth, cursor.field_name()) && cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
            depth -= 1;
        }
    }
}
