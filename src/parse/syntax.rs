//! Syntax trees, from parsers that each thread keeps.

use std::cell::RefCell;

use tree_sitter::{Parser, Tree};

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    JavaScript,
    TypeScript,
    Tsx,
    Python,
    Bash,
}

/// The tree, which may hold error nodes; nothing if the text takes too much work to parse.
pub fn parse(text: &str, grammar: Grammar) -> Option<Tree> {
    let language = match grammar {
        Grammar::JavaScript => tree_sitter_javascript::LANGUAGE,
        Grammar::TypeScript => tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
        Grammar::Tsx => tree_sitter_typescript::LANGUAGE_TSX,
        Grammar::Python => tree_sitter_python::LANGUAGE,
        Grammar::Bash => tree_sitter_bash::LANGUAGE,
    };
    PARSER.with_borrow_mut(|parser| {
        parser.set_language(&language.into()).ok()?;
        parser.parse(text, None)
    })
}
