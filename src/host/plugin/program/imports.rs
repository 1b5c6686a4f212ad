//! What a module imports, and whether the import happens when the module is loaded.

use std::collections::HashSet;

use tree_sitter::Node;

use super::{children, has_token, is_function, literal, name_of, text_of, walk};
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Timing {
    /// With the module.
    Load,
    /// When some code runs.
    Later,
    /// Inside a `try`, so the author expects that it may fail.
    Tried,
    /// Never: TypeScript drops an import whose names no value uses.
    Unused,
    /// Never: it is marked as an import of types.
    Types,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub specifier: String,
    /// Inside the quotes.
    pub span: Span,
    pub timing: Timing,
    /// The exports that it takes as values, if it lists them all.
    pub names: Option<Vec<String>>,
    /// The plugin's own file that it names, and that file's module if it is a script.
    pub file: Option<String>,
    pub module: Option<usize>,
}

/// One name that an `import` statement binds. `exported` is `*` for the whole module.
pub(super) struct Imported<'t> {
    pub local: &'t str,
    pub exported: &'t str,
    pub is_type: bool,
}

pub(super) fn imported<'t>(statement: Node, text: &'t str) -> Vec<Imported<'t>> {
    let mut names = Vec::new();
    let mut add = |local: Node, exported, is_type| {
        names.push(Imported {
            local: text_of(local, text),
            exported,
            is_type,
        })
    };
    let clauses = children(statement)
        .into_iter()
        .filter(|child| child.kind() == "import_clause");
    for part in clauses.flat_map(children) {
        match part.kind() {
            "identifier" => add(part, "default", false),
            "namespace_import" => children(part)
                .into_iter()
                .for_each(|local| add(local, "*", false)),
            _ => {
                for item in children(part) {
                    let Some(name) = item.child_by_field_name("name") else {
                        continue;
                    };
                    let local = item.child_by_field_name("alias").unwrap_or(name);
                    add(local, name_of(name, text), has_token(item, "type"));
                }
            }
        }
    }
    names
}

/// The string that a `require(…)` or `import(…)` call names.
pub(super) fn called_specifier<'t>(call: Node<'t>, text: &str) -> Option<Node<'t>> {
    let callee = call.child_by_field_name("function")?;
    (callee.byte_range().len() <= 9
        && matches!(text_of(callee, text), "require" | "__require" | "import"))
    .then_some(())?;
    children(call.child_by_field_name("arguments")?)
        .first()
        .copied()
}

pub(super) fn imports(root: Node, text: &str, is_typescript: bool) -> Vec<Import> {
    let mut found = Vec::new();
    let (mut used, mut awaited) = (HashSet::new(), HashSet::new());
    let mut timings = vec![Timing::Load];
    walk(root, |node, depth, _| {
        timings.truncate(depth + 1);
        let timing = timings[depth];
        let source = || node.child_by_field_name("source");
        match node.kind() {
            "import_statement" => {
                let required = || {
                    children(node)
                        .into_iter()
                        .find_map(|clause| clause.child_by_field_name("source"))
                };
                found.extend(
                    source()
                        .or_else(required)
                        .map(|source| (source, timing, Some(node))),
                );
                return false;
            }
            "export_statement" => found.extend(source().map(|source| (source, timing, Some(node)))),
            "await_expression" => awaited.extend(node.named_child(0).map(|call| call.id())),
            "call_expression" => {
                // A promise that nobody awaits does not hold up the load.
                let is_promise =
                    text_of(node, text).starts_with("import") && !awaited.contains(&node.id());
                let timing = if is_promise {
                    timing.max(Timing::Later)
                } else {
                    timing
                };
                found.extend(called_specifier(node, text).map(|source| (source, timing, None)));
            }
            "identifier" | "shorthand_property_identifier" if is_typescript => {
                used.insert(text_of(node, text));
            }
            "type_annotation"
            | "type_arguments"
            | "type_query"
            | "nested_type_identifier"
            | "type_alias_declaration"
            | "interface_declaration"
            | "ambient_declaration" => return false,
            _ => {}
        }
        timings.push(match node.kind() {
            "try_statement" => Timing::Tried,
            "if_statement" | "ternary_expression" | "binary_expression" => {
                timing.max(Timing::Later)
            }
            _ if is_function(node) => timing.max(Timing::Later),
            _ => timing,
        });
        true
    });

    let import = |(source, timing, statement): (Node, Timing, Option<Node>)| {
        let bound = statement
            .map(|statement| imported(statement, text))
            .unwrap_or_default();
        let is_value =
            |name: &&Imported| !name.is_type && (!is_typescript || used.contains(name.local));
        let values: Vec<_> = bound
            .iter()
            .filter(is_value)
            .map(|name| name.exported.to_owned())
            .collect();
        let timing = match statement {
            Some(statement) if is_types_only(statement, &bound) => Timing::Types,
            _ if values.is_empty() && !bound.is_empty() => Timing::Unused,
            _ => timing,
        };
        Some(Import {
            specifier: literal(source, text)?.to_owned(),
            span: Span::new(source.start_byte() + 1, source.end_byte() - 1),
            timing,
            names: (!values.is_empty() && !values.iter().any(|name| name == "*")).then_some(values),
            file: None,
            module: None,
        })
    };
    found.into_iter().filter_map(import).collect()
}

fn is_types_only(statement: Node, bound: &[Imported]) -> bool {
    let clause = children(statement)
        .into_iter()
        .find(|child| child.kind() == "export_clause");
    let exported = clause.map(children).unwrap_or_default();
    // The grammar does not know `export type *`, and makes an error node of the keyword.
    let is_star_of_types = statement.kind() == "export_statement" && statement.has_error();
    has_token(statement, "type")
        || is_star_of_types
        || !bound.is_empty() && bound.iter().all(|name| name.is_type)
        || !exported.is_empty() && exported.into_iter().all(|item| has_token(item, "type"))
}
