//! JavaScript and TypeScript.

use super::escapes::{literal, template, unescape};
use super::number;
use crate::facts::ir::{Expr, Kind, Parameter};
use crate::parse::outline::Branch;
use crate::span::Span;

pub fn lower(node: Branch<'_>) -> Expr {
    let span = node.span();
    let kind = match node.kind() {
        "identifier" | "shorthand_property_identifier" | "this" => return identifier(node),
        "string" => return literal(unquoted(node).of(node.source()), span),
        "template_string" => {
            let parts = node
                .children()
                .filter(|child| child.kind() == "template_substitution")
                .map(last_child);
            return template(node.source(), unquoted(node), parts, literal, span);
        }
        "number" => number(node.text()).map_or(Kind::Unknown, Kind::Number),
        "true" | "false" => Kind::Bool(node.kind() == "true"),
        // Minifiers write `false` so.
        "unary_expression" if node.text() == "!1" => Kind::Bool(false),
        "regex" => Kind::Text(node.field("pattern").map_or("", Branch::text).into()),
        "member_expression" => Kind::Member(
            Box::new(field(node, "object")),
            Box::new(key(node.field("property"), span)),
        ),
        "subscript_expression" => Kind::Member(
            Box::new(field(node, "object")),
            Box::new(field(node, "index")),
        ),
        "call_expression" | "new_expression" => return call(node),
        "binary_expression" => {
            let operator = node.field("operator").map_or("", Branch::text);
            return Expr::binary(operator, field(node, "left"), field(node, "right"), span);
        }
        "ternary_expression" => {
            let choice = Kind::Either(vec![field(node, "consequence"), field(node, "alternative")]);
            Kind::Block(vec![field(node, "condition"), choice.at(span)])
        }
        "expression_statement" | "parenthesized_expression" | "await_expression" => {
            return last_child(node);
        }
        "spread_element" => Kind::Spread(Box::new(last_child(node))),
        "as_expression" | "satisfies_expression" | "non_null_expression" => {
            return node.first().map_or(Expr::unknown(span), lower);
        }
        "array" => Kind::List(node.children().map(lower).collect()),
        "object" => Kind::Object(node.children().map(entry).collect()),
        "variable_declarator" => {
            return target(node.field("name"), span).assign(field(node, "value"), true, span);
        }
        "assignment_expression" => {
            return target(node.field("left"), span).assign(field(node, "right"), false, span);
        }
        "augmented_assignment_expression" => {
            // The target is lowered twice, so one that nests further assignments is not read back.
            let before = node
                .field("left")
                .filter(|left| !left.text().contains('='))
                .map_or(Expr::unknown(span), lower);
            return field(node, "left").assign(
                Expr::binary("+", before, field(node, "right"), span),
                false,
                span,
            );
        }
        "arrow_function" | "function_expression" | "generator_function" => return function(node),
        "function_declaration" | "generator_function_declaration" | "method_definition" => {
            return Expr::name(node.field("name").map_or("", Branch::text), span).assign(
                function(node),
                true,
                span,
            );
        }
        "class" => return class(node),
        "class_declaration" | "abstract_class_declaration" => {
            return field_name(node).assign(class(node), true, span);
        }
        "field_definition" | "public_field_definition" => {
            return field_name(node).assign(field(node, "value"), true, span);
        }
        "return_statement" | "yield_expression" => return last_child(node).returned(),
        "if_statement" => {
            let on_equality = node.field("condition").is_some_and(|condition| {
                condition
                    .text()
                    .get(..200)
                    .unwrap_or(condition.text())
                    .contains("==")
            });
            Kind::Maybe {
                body: node.children().map(lower).collect(),
                on_equality,
            }
        }
        "switch_body" | "catch_clause" | "while_statement" => Kind::Maybe {
            body: node.children().map(lower).collect(),
            on_equality: false,
        },
        "for_in_statement" => {
            return target(node.field("left"), span).looping(
                field(node, "right"),
                field(node, "body"),
                span,
            );
        }
        "import_statement" => return import(node),
        "export_statement" => return export(node),
        "type_annotation"
        | "type_arguments"
        | "type_parameters"
        | "function_signature"
        | "interface_declaration"
        | "type_alias_declaration" => Kind::Unknown,
        "program"
        | "statement_block"
        | "sequence_expression"
        | "lexical_declaration"
        | "variable_declaration" => Kind::Block(node.children().map(lower).collect()),
        _ => Kind::effects(node.children().map(lower)),
    };
    kind.at(span)
}

fn field(node: Branch<'_>, role: &str) -> Expr {
    node.field(role).map_or(Expr::unknown(node.span()), lower)
}

fn field_name(node: Branch<'_>) -> Expr {
    Expr::name(
        node.field("name")
            .or(node.field("property"))
            .map_or("", Branch::text),
        node.span(),
    )
}

fn last_child(node: Branch<'_>) -> Expr {
    let inner = node
        .children()
        .last()
        .map_or(Kind::Unknown.at(node.span()), lower);
    if node.kind() == "template_substitution" {
        inner.kind.at(node.span())
    } else {
        inner
    }
}

fn unquoted(node: Branch<'_>) -> Span {
    Span::new(node.span().start + 1, node.span().end.saturating_sub(1))
}

fn identifier(node: Branch<'_>) -> Expr {
    let span = node.span();
    if !node.text().contains('\\') {
        return Expr::name(node.text(), span);
    }
    let name = Kind::Escaped(unescape(node.text()).0.into()).at(span);
    Kind::Member(Box::new(Expr::name("globalThis", span)), Box::new(name)).at(span)
}

fn key(node: Option<Branch<'_>>, span: Span) -> Expr {
    match node {
        Some(node) if node.kind() == "computed_property_name" => last_child(node),
        Some(node) if node.kind() == "string" => lower(node),
        Some(node) => literal(node.text(), node.span()),
        None => Expr::unknown(span),
    }
}

fn entry(node: Branch<'_>) -> (Option<Expr>, Expr) {
    let span = node.span();
    match node.kind() {
        "pair" => (Some(key(node.field("key"), span)), field(node, "value")),
        "method_definition" => (Some(key(node.field("name"), span)), function(node)),
        "shorthand_property_identifier" => (Some(Expr::text(node.text(), span)), lower(node)),
        _ => (None, lower(node)),
    }
}

/// What an assignment or parameter binds.
fn target(node: Option<Branch<'_>>, span: Span) -> Expr {
    let Some(node) = node else {
        return Expr::unknown(span);
    };
    let span = node.span();
    let property = |child: Branch<'_>| match child.kind() {
        "pair_pattern" => (
            Some(key(child.field("key"), span)),
            target(child.field("value"), span),
        ),
        "rest_pattern" => (None, target(child.first(), span)),
        _ => (
            Some(key(child.field("left").or(Some(child)), span)),
            target(Some(child), span),
        ),
    };
    match node.kind() {
        "identifier" | "shorthand_property_identifier_pattern" => Expr::name(node.text(), span),
        "object_pattern" => Kind::Object(node.children().map(property).collect()).at(span),
        "array_pattern" => Kind::List(
            node.children()
                .map(|child| target(Some(child), span))
                .collect(),
        )
        .at(span),
        "assignment_pattern" | "object_assignment_pattern" => {
            Kind::Either(vec![target(node.field("left"), span), field(node, "right")]).at(span)
        }
        "rest_pattern" => target(node.first(), span),
        _ => lower(node),
    }
}

fn call(node: Branch<'_>) -> Expr {
    let span = node.span();
    let callee = node.field("function").or(node.field("constructor"));
    let mut arguments: Vec<Expr> = match node.field("arguments") {
        Some(list) if list.kind() == "arguments" => list.children().map(lower).collect(),
        tagged_template => tagged_template.map(lower).into_iter().collect(),
    };
    match callee {
        Some(callee) if callee.kind() == "import" && !arguments.is_empty() => {
            Kind::Import(Box::new(arguments.remove(0))).at(span)
        }
        // tree-sitter takes `await (a)(b)` for two calls.
        Some(callee) if callee.text() == "await" && arguments.len() == 1 => arguments.remove(0),
        Some(callee) if callee.text() == "await" => Kind::Block(arguments).at(span),
        callee => callee
            .map_or(Expr::unknown(span), lower)
            .call(arguments, span),
    }
}

fn function(node: Branch<'_>) -> Expr {
    let span = node.span();
    let parameter = |node: Branch<'_>| {
        let pattern = node.field("pattern").unwrap_or(node);
        let default = node
            .field("value")
            .filter(|_| node.kind().ends_with("_parameter"))
            .map(lower);
        Parameter {
            target: target(Some(pattern), span),
            default,
            is_rest: pattern.kind() == "rest_pattern",
        }
    };
    let listed = node
        .field("parameters")
        .into_iter()
        .flat_map(Branch::children);
    let parameters = node
        .field("parameter")
        .into_iter()
        .chain(listed)
        .map(parameter)
        .collect();
    let body = match node.field("body") {
        Some(body) if body.kind() == "statement_block" => lower(body),
        _ => field(node, "body").returned(),
    };
    Expr::function(parameters, body, span)
}

fn class(node: Branch<'_>) -> Expr {
    Kind::Class(
        node.field("body")
            .into_iter()
            .flat_map(Branch::children)
            .map(lower)
            .collect(),
    )
    .at(node.span())
}

/// `{ a as b }` of an import or export, as a pattern.
fn specifiers(list: Branch<'_>) -> Expr {
    let pair = |specifier: Branch<'_>| {
        let name = specifier.field("name");
        (
            Some(key(name, list.span())),
            Expr::name(
                specifier.field("alias").or(name).map_or("", Branch::text),
                specifier.span(),
            ),
        )
    };
    Kind::Object(list.children().map(pair).collect()).at(list.span())
}

fn import(node: Branch<'_>) -> Expr {
    let span = node.span();
    let clause = node
        .first()
        .filter(|clause| clause.kind().starts_with("import_"));
    let source = node
        .field("source")
        .or(clause.and_then(|clause| clause.field("source")));
    let module = || Kind::Import(Box::new(source.map_or(Expr::unknown(span), lower))).at(span);
    let bindings = clause
        .into_iter()
        .flat_map(Branch::children)
        .map(|binding| match binding.kind() {
            "identifier" => lower(binding).assign(module().member("default", span), true, span),
            "named_imports" => specifiers(binding).assign(module(), true, span),
            _ => target(binding.first(), span).assign(module(), true, span),
        });
    Kind::Block(std::iter::once(module()).chain(bindings).collect()).at(span)
}

/// Every top-level name of a module can be imported, so only renames and defaults need code.
fn export(node: Branch<'_>) -> Expr {
    let span = node.span();
    let clause = node
        .children()
        .find(|child| child.kind() == "export_clause");
    let module = node
        .field("source")
        .map(|source| Kind::Import(Box::new(lower(source))).at(span));
    let as_default = |value| Expr::name("default", span).assign(value, true, span);
    match (clause, module, node.field("declaration")) {
        (Some(clause), Some(module), _) => specifiers(clause).assign(module, true, span),
        (None, Some(module), _) => Kind::ImportAll(Box::new(module)).at(span),
        (Some(clause), None, _) => {
            let renamed = clause.children().filter_map(|item| {
                Some(Expr::name(item.field("alias")?.text(), span).assign(
                    field(item, "name"),
                    true,
                    span,
                ))
            });
            Kind::Block(renamed.collect()).at(span)
        }
        (None, None, Some(declaration)) if node.text().starts_with("export default") => {
            Kind::Block(vec![
                lower(declaration),
                as_default(field_name(declaration)),
            ])
            .at(span)
        }
        (None, None, Some(declaration)) => lower(declaration),
        (None, None, None) => as_default(last_child(node)),
    }
}
