//! An outline from tree-sitter's tree.

use super::{MAX_DEPTH, Outline};
use crate::parse::syntax::{self, Grammar};

const OPERATIONS: [&str; 3] = ["binary_expression", "binary_operator", "unary_operator"];

impl<'t> Outline<'t> {
    /// Nothing if the text takes too much work to parse.
    pub fn parse(text: &'t str, grammar: Grammar) -> Option<Self> {
        let (tree, names) = (syntax::parse(text, grammar)?, grammar.names());
        let mut outline = Self::new(text);

        let (mut cursor, mut open) = (tree.walk(), Vec::<(_, _, _, _)>::new());
        loop {
            let node = cursor.node();
            let known = names.kinds.get(usize::from(node.kind_id()));
            let (kind, is_named) =
                known.map_or(("ERROR", true), |(kind, is_named)| (&**kind, *is_named));
            let is_operator = || {
                open.last()
                    .is_some_and(|(parent, ..)| OPERATIONS.contains(parent))
            };
            let is_kept = if is_named {
                !matches!(kind, "comment" | "line_continuation" | "hash_bang_line")
            } else {
                is_operator()
            };
            if is_kept {
                let role = cursor
                    .field_id()
                    .map_or("", |id| &names.fields[usize::from(id.get())]);
                let (span, first) = (node.byte_range().into(), outline.orphans.len());
                if open.len() >= MAX_DEPTH {
                    outline.is_cut = true;
                } else if node.child_count() > 0 && cursor.goto_first_child() {
                    open.push((kind, role, span, first));
                    continue;
                }
                outline.add(kind, span, first);
                outline.set_last_role(role);
            }
            while !cursor.goto_next_sibling() {
                let Some((kind, role, span, first)) = open.pop() else {
                    return Some(outline);
                };
                cursor.goto_parent();
                outline.add(kind, span, first);
                outline.set_last_role(role);
            }
        }
    }
}
