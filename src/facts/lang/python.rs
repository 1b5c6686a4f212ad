//! Python.

use unicode_normalization::UnicodeNormalization;

use super::escapes::{literal, template};
use super::number;
use crate::facts::ir::{Argument, Expr, Kind, Parameter};
use crate::parse::outline::Branch;
use crate::span::Span;

pub fn lower(node: Branch<'_>) -> Expr {
    let span = node.span();
    let all = || node.children().map(lower).collect();
    let kind = match node.kind() {
        "identifier" if node.text().is_ascii() => return Expr::name(node.text(), span),
        // Python reads look-alike letters, such as mathematical bold, as the plain ones.
        "identifier" => Kind::Name(node.text().nfkc().collect::<String>().into()),
        "string" => return string(node),
        "concatenated_string" => Kind::Concat(all()),
        "integer" => number(node.text()).map_or(Kind::Unknown, Kind::Number),
        "true" | "false" => Kind::Bool(node.kind() == "true"),
        "attribute" => {
            return field(node, "object")
                .member(node.field("attribute").map_or("", Branch::text), span);
        }
        "subscript" => return subscript(node),
        "call" => return call(node),
        "binary_operator" => {
            let operator = node.field("operator").map_or("", Branch::text);
            return Expr::binary(operator, field(node, "left"), field(node, "right"), span);
        }
        "unary_operator" => number(node.text())
            .map_or_else(|| Kind::effects(node.children().map(lower)), Kind::Number),
        "boolean_operator" => Kind::Either(all()),
        "conditional_expression" => {
            let mut parts: Vec<Expr> = all();
            let condition = if parts.len() == 3 {
                parts.remove(1)
            } else {
                Expr::unknown(span)
            };
            Kind::Block(vec![condition, Kind::Either(parts).at(span)])
        }
        "expression_statement" if node.children().nth(1).is_some() => Kind::List(all()),
        "expression_statement"
        | "parenthesized_expression"
        | "await"
        | "list_splat"
        | "dictionary_splat"
        | "as_pattern_target"
        | "list_splat_pattern"
        | "dictionary_splat_pattern"
        | "with_item" => return first(node),
        "list" | "tuple" | "set" | "expression_list" | "pattern_list" | "tuple_pattern"
        | "list_pattern" => Kind::List(all()),
        "dictionary" => Kind::Object(node.children().map(entry).collect()),
        "list_comprehension"
        | "generator_expression"
        | "set_comprehension"
        | "dictionary_comprehension" => return comprehension(node),
        "assignment" => return field(node, "left").assign(field(node, "right"), true, span),
        "named_expression" => return field(node, "name").assign(field(node, "value"), true, span),
        "as_pattern" => return field(node, "alias").assign(first(node), true, span),
        "augmented_assignment" => {
            let sum = Expr::binary("+", field(node, "left"), field(node, "right"), span);
            return field(node, "left").assign(sum, false, span);
        }
        "function_definition" => {
            return field(node, "name").assign(function(node, field(node, "body")), true, span);
        }
        "lambda" => return function(node, field(node, "body").returned()),
        "class_definition" => {
            let members = node
                .field("body")
                .into_iter()
                .flat_map(Branch::children)
                .map(lower);
            let class = after(
                node.field("superclasses").into_iter(),
                Kind::Class(members.collect()).at(span),
            );
            return field(node, "name").assign(class, true, span);
        }
        "return_statement" | "yield" => return first(node).returned(),
        "if_statement" => {
            let on_equality = node.field("condition").is_some_and(|test| {
                test.text().contains("==") && !test.text().contains("__name__")
            });
            Kind::Maybe {
                body: all(),
                on_equality,
            }
        }
        "except_clause" | "while_statement" => Kind::Maybe {
            body: all(),
            on_equality: false,
        },
        "for_statement" => {
            let otherwise = node
                .children()
                .filter(|child| child.kind() == "else_clause");
            let looping =
                field(node, "left").looping(field(node, "right"), field(node, "body"), span);
            Kind::Block(
                std::iter::once(looping)
                    .chain(otherwise.map(lower))
                    .collect(),
            )
        }
        "import_statement" | "import_from_statement" => return import(node),
        "type" | "global_statement" | "future_import_statement" => Kind::Unknown,
        "module" | "block" | "decorated_definition" => Kind::Block(all()),
        _ => Kind::effects(node.children().map(lower)),
    };
    kind.at(span)
}

fn field(node: Branch<'_>, role: &str) -> Expr {
    node.field(role).map_or(Expr::unknown(node.span()), lower)
}

fn first(node: Branch<'_>) -> Expr {
    node.first().map_or(Expr::unknown(node.span()), lower)
}

fn string(node: Branch<'_>) -> Expr {
    let (Some(open), Some(close)) = (node.first(), node.children().last()) else {
        return Expr::unknown(node.span());
    };
    let plain = if open.text().contains(['r', 'R']) {
        Expr::text
    } else {
        literal
    };
    let parts = node
        .children()
        .filter(|child| child.kind() == "interpolation");
    let parts = parts.map(|part| field(part, "expression").kind.at(part.span()));
    template(
        node.source(),
        Span::new(open.span().end, close.span().start),
        parts,
        plain,
        node.span(),
    )
}

fn entry(node: Branch<'_>) -> (Option<Expr>, Expr) {
    match node.kind() {
        "pair" => (Some(field(node, "key")), field(node, "value")),
        _ => (None, lower(node)),
    }
}

fn subscript(node: Branch<'_>) -> Expr {
    let (of, span) = (Box::new(field(node, "value")), node.span());
    let mut indices = node
        .children()
        .filter(|child| child.role() == "subscript")
        .peekable();
    let kind = match indices.next_if(|index| index.kind() != "slice") {
        Some(key) => Kind::Member(of, Box::new(lower(key))),
        None => {
            let slice = indices.peek().map_or("", |slice| slice.text());
            Kind::Slice {
                of,
                start: slice.split(':').next().and_then(number),
                reversed: slice.ends_with("::-1"),
            }
        }
    };
    after(
        indices.filter(|index| index.text().contains('(')),
        kind.at(span),
    )
}

/// `expr`, once the calls in nodes that it has no other use for are made.
fn after<'o>(others: impl Iterator<Item = Branch<'o>>, expr: Expr) -> Expr {
    let (mut steps, span): (Vec<_>, _) = (others.map(lower).collect(), expr.span);
    if steps.is_empty() {
        return expr;
    }
    steps.push(expr);
    Kind::Block(steps).at(span)
}

fn call(node: Branch<'_>) -> Expr {
    let argument = |node: Branch<'_>| match node.kind() {
        "keyword_argument" => Argument {
            name: node.field("name").map(|name| name.text().into()),
            value: field(node, "value"),
        },
        "list_splat" => Argument {
            name: None,
            value: Kind::Spread(Box::new(lower(node))).at(node.span()),
        },
        _ => Argument {
            name: None,
            value: lower(node),
        },
    };
    let arguments = match node.field("arguments") {
        Some(list) if list.kind() == "argument_list" => list.children().map(argument).collect(),
        generator => generator.map(argument).into_iter().collect(),
    };
    Kind::Call(Box::new(field(node, "function")), arguments).at(node.span())
}

/// As `over.map(target => body)`, one for each `for` clause.
fn comprehension(node: Branch<'_>) -> Expr {
    let span = node.span();
    let item = match node.field("body") {
        Some(pair) if pair.kind() == "pair" => Kind::Object(vec![entry(pair)]).at(span),
        _ => field(node, "body"),
    };
    let tests = node
        .children()
        .filter(|child| child.kind() == "if_clause")
        .map(lower);
    let body = Kind::Block(tests.chain([item]).collect()).at(span);
    let clauses: Vec<_> = node
        .children()
        .filter(|child| child.kind() == "for_in_clause")
        .take(8)
        .collect();
    clauses.into_iter().rev().fold(body, |body, clause| {
        let each = Expr::function(
            vec![Parameter::plain(field(clause, "left"))],
            body.returned(),
            span,
        );
        field(clause, "right")
            .member("map", span)
            .call(vec![each], span)
    })
}

fn function(node: Branch<'_>, body: Expr) -> Expr {
    let parameter = |node: Branch<'_>| {
        let name = node
            .field("name")
            .or(node.first().filter(|_| node.kind() == "typed_parameter"))
            .unwrap_or(node);
        Parameter {
            target: lower(name),
            default: node.field("value").map(lower),
            is_rest: name.kind().ends_with("splat_pattern"),
        }
    };
    let listed = node
        .field("parameters")
        .into_iter()
        .flat_map(Branch::children);
    Expr::function(
        listed
            .filter(|node| !node.kind().ends_with("separator"))
            .map(parameter)
            .collect(),
        body,
        node.span(),
    )
}

fn import(node: Branch<'_>) -> Expr {
    let span = node.span();
    let from = node.field("module_name").map(Branch::text);
    let binding = |item: Branch<'_>| {
        let name = item.field("name").unwrap_or(item).text();
        let alias = item.field("alias").map(Branch::text);
        let bind = |local: &str, value| Expr::name(local, span).assign(value, true, span);
        match (from, alias) {
            (Some(from), _) if item.kind() == "wildcard_import" => {
                Kind::ImportAll(Box::new(Expr::import(from, span))).at(span)
            }
            (Some(from), _) => bind(
                alias.unwrap_or(name),
                Expr::import(from, span).member(name, span),
            ),
            (None, Some(alias)) => bind(alias, Expr::import(name, span)),
            (None, None) => {
                let top = name.split('.').next().unwrap_or(name);
                bind(top, Expr::import(top, span))
            }
        }
    };
    Kind::Block(
        node.children()
            .filter(|child| child.role() != "module_name")
            .map(binding)
            .collect(),
    )
    .at(span)
}
