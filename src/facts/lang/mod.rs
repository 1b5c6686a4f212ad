//! Lowers each language to the one in `ir`. One file a language.

mod escapes;
mod javascript;
mod python;
mod shell;
mod simple;
#[cfg(test)]
mod tests;

pub use escapes::unescape;
pub use shell::lower_lines;

use super::ir::Expr;
use super::shortcuts;
use crate::package::Language;
use crate::parse::outline::{Branch, Outline};
use crate::parse::syntax::Grammar;
use crate::span::Span;

pub struct Lowered {
    pub program: Expr,
    /// False when a limit left some of the text unread.
    pub is_whole: bool,
}

pub fn lower(text: &str, language: Language) -> Lowered {
    match language {
        Language::JavaScript => from_tree(text, Grammar::JavaScript, javascript::lower),
        Language::TypeScript => from_tree(text, Grammar::TypeScript, javascript::lower),
        Language::Tsx => from_tree(text, Grammar::Tsx, javascript::lower),
        Language::Python => from_tree(text, Grammar::Python, python::lower),
        Language::Shell => shell::lower(text),
        Language::Batch => shell::lower_batch(text),
        _ => simple::lower(text, language),
    }
}

fn from_tree(text: &str, grammar: Grammar, lower: fn(Branch<'_>) -> Expr) -> Lowered {
    let quick = shortcuts::are_on().then(|| Outline::read_quickly(text, grammar));
    match quick.flatten().or_else(|| Outline::parse(text, grammar)) {
        Some(outline) => Lowered {
            program: lower(outline.root()),
            is_whole: !outline.is_cut,
        },
        None => Lowered {
            program: Expr::unknown(Span::default()),
            is_whole: false,
        },
    }
}

fn number(literal: &str) -> Option<i64> {
    match literal.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => i64::from_str_radix(digits, 16).ok(),
        Some(("0o", digits)) => i64::from_str_radix(digits, 8).ok(),
        _ => literal.parse().ok(),
    }
}
