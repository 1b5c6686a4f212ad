//! Shell. The syntax tree gives the structure; `command_line` reads each plain command.

use super::Lowered;
use super::command_line::{self, Reader};
use crate::facts::ir::{Command, Expr, Kind, Redirect};
use crate::parse::outline::{Branch, Outline};
use crate::parse::syntax::Grammar;

/// Most fences are straight command lines, which need no tree. Nor does a broken tree help:
/// placeholders like `<file>` derail it, while the line reader takes them as words.
pub fn lower(text: &str) -> Lowered {
    let (lines, has_structure) = command_line::lower_shell(text, 0);
    if !has_structure {
        return lines;
    }
    match Outline::parse(text, Grammar::Bash) {
        Some(outline) if !outline.has_errors && !outline.is_cut => Lowered {
            program: statement(outline.root()),
            is_whole: lines.is_whole,
        },
        _ => lines,
    }
}

fn statement(node: Branch<'_>) -> Expr {
    let span = node.span();
    let all = || statements(node);
    let kind = match node.kind() {
        "command"
        | "declaration_command"
        | "variable_assignment"
        | "variable_assignments"
        | "test_command" => {
            return command_line::lower_shell(node.text(), span.start).0.program;
        }
        "redirected_statement" => return redirected(node),
        "pipeline" => Kind::Pipeline(all()),
        "function_definition" => {
            let body = node
                .field("body")
                .map_or(Expr::unknown(span), statement)
                .returned();
            let name = Expr::name(
                &command_line::function_name(node.field("name").map_or("", Branch::text)),
                span,
            );
            return name.assign(Expr::function(Vec::new(), body, span), false, span);
        }
        "for_statement" => {
            let values = node
                .children()
                .filter(|child| child.role() == "value")
                .map(word)
                .collect();
            let variable = Expr::name(node.field("variable").map_or("", Branch::text), span);
            return variable.looping(
                Kind::List(values).at(span),
                node.field("body").map_or(Expr::unknown(span), statement),
                span,
            );
        }
        "if_statement" => {
            let on_equality = node
                .field("condition")
                .is_some_and(|test| test.text().contains(" = ") || test.text().contains(" == "));
            Kind::Maybe {
                body: all(),
                on_equality,
            }
        }
        "case_statement" | "while_statement" => Kind::Maybe {
            body: all(),
            on_equality: false,
        },
        "string" | "concatenation" | "command_substitution" | "expansion" | "simple_expansion" => {
            return word(node);
        }
        _ => Kind::Output(all()),
    };
    kind.at(span)
}

fn statements(node: Branch<'_>) -> Vec<Expr> {
    let lowered = node.children().map(|child| {
        let after = node
            .source()
            .get(child.span().end..)
            .unwrap_or_default()
            .trim_start_matches(' ');
        match after.starts_with('&') && !after.starts_with("&&") {
            true => Kind::Background(Box::new(statement(child))).at(child.span()),
            false => statement(child),
        }
    });
    lowered.collect()
}

fn word(node: Branch<'_>) -> Expr {
    Reader::shell(node.text(), node.span().start)
        .word()
        .unwrap_or(Expr::unknown(node.span()))
}

fn redirected(node: Branch<'_>) -> Expr {
    let span = node.span();
    let Some(body) = node
        .field("body")
        .filter(|body| !matches!(body.kind(), "command" | "pipeline" | "list"))
    else {
        // The tree hangs a redirect on a whole list, and the rest of the line on a here-document.
        return command_line::lower_shell(node.text(), span.start).0.program;
    };
    let after = crate::span::Span::new(body.span().end, span.end);
    let redirects: Vec<(Redirect, Expr)> =
        Reader::shell(after.of(node.source()), after.start).redirects();
    Kind::Command(Box::new(Command {
        body: Some(statement(body)),
        redirects,
        ..Command::default()
    }))
    .at(span)
}
