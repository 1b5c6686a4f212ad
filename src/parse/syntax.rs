//! Syntax trees, from parsers that each thread keeps.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

/// In units of 100 parser operations. Real code takes under one operation a byte.
const MAX_PARSER_WORK: usize = 20_000;

thread_local! {
    static PARSERS: RefCell<[Option<Parser>; 4]> = RefCell::default();
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    JavaScript,
    TypeScript,
    Tsx,
    Python,
}

impl Grammar {
    fn language(self) -> Language {
        Language::from(match self {
            Self::JavaScript => tree_sitter_javascript::LANGUAGE,
            Self::TypeScript => tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
            Self::Tsx => tree_sitter_typescript::LANGUAGE_TSX,
            Self::Python => tree_sitter_python::LANGUAGE,
        })
    }

    pub(super) fn names(self) -> &'static Names {
        static NAMES: [OnceLock<Names>; 4] = [const { OnceLock::new() }; 4];
        NAMES[self as usize].get_or_init(|| {
            let language = self.language();
            let kind = |id| {
                (
                    language.node_kind_for_id(id).unwrap_or_default().into(),
                    language.node_kind_is_named(id),
                )
            };
            let field = |id| language.field_name_for_id(id).unwrap_or_default().into();
            Names {
                kinds: (0..language.node_kind_count() as u16).map(kind).collect(),
                fields: (0..=language.field_count() as u16).map(field).collect(),
            }
        })
    }
}

pub(super) struct Names {
    /// Each kind's name, and whether it is more than punctuation.
    pub kinds: Vec<(Box<str>, bool)>,
    pub fields: Vec<Box<str>>,
}

/// The tree, which may hold error nodes; nothing if the text takes too much work to parse.
pub fn parse(text: &str, grammar: Grammar) -> Option<Tree> {
    PARSERS.with_borrow_mut(|parsers| {
        let parser = parsers[grammar as usize].get_or_insert_with(Parser::new);
        if parser.language().is_none() {
            parser.set_language(&grammar.language()).ok()?;
        }
        let mut work = 0;
        let mut count = |_: &ParseState| {
            work += 1;
            if work > MAX_PARSER_WORK {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
        let tree = parser.parse_with_options(
            &mut read,
            None,
            Some(ParseOptions::new().progress_callback(&mut count)),
        );
        parser.reset();
        tree
    })
}
