//! Syntax trees, from parsers that each thread keeps.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

use crate::span::Span;

/// Deeper nodes are left out of an outline, so that code which walks it may recurse.
pub const MAX_DEPTH: usize = 1_000;
/// In units of 100 parser operations. Real code takes under one operation a byte.
const MAX_PARSER_WORK: usize = 20_000;

thread_local! {
    static PARSERS: RefCell<[Option<Parser>; 5]> = RefCell::default();
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    JavaScript,
    TypeScript,
    Tsx,
    Python,
    Bash,
}

impl Grammar {
    fn language(self) -> Language {
        Language::from(match self {
            Self::JavaScript => tree_sitter_javascript::LANGUAGE,
            Self::TypeScript => tree_sitter_typescript::LANGUAGE_TYPESCRIPT,
            Self::Tsx => tree_sitter_typescript::LANGUAGE_TSX,
            Self::Python => tree_sitter_python::LANGUAGE,
            Self::Bash => tree_sitter_bash::LANGUAGE,
        })
    }

    fn names(self) -> &'static Names {
        static NAMES: [OnceLock<Names>; 5] = [const { OnceLock::new() }; 5];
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

struct Names {
    /// Each kind's name, and whether it is more than punctuation.
    kinds: Vec<(Box<str>, bool)>,
    fields: Vec<Box<str>>,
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

/// A syntax tree copied into one array, without comments and punctuation. Cheap to walk.
pub struct Outline<'t> {
    text: &'t str,
    /// In document order: a node's descendants follow it.
    entries: Vec<Entry>,
    pub has_errors: bool,
    /// Some nodes lay deeper than [`MAX_DEPTH`].
    pub is_cut: bool,
}

struct Entry {
    kind: &'static str,
    field: &'static str,
    start: u32,
    end: u32,
    /// The index after the last descendant.
    after: u32,
}

impl<'t> Outline<'t> {
    pub fn parse(text: &'t str, grammar: Grammar) -> Option<Self> {
        let (tree, names) = (parse(text, grammar)?, grammar.names());
        let mut outline = Self {
            text,
            entries: Vec::new(),
            has_errors: tree.root_node().has_error(),
            is_cut: false,
        };
        let (mut cursor, mut open) = (tree.walk(), Vec::new());
        loop {
            let node = cursor.node();
            let known = names.kinds.get(usize::from(node.kind_id()));
            let (kind, is_named) =
                known.map_or(("ERROR", true), |(kind, is_named)| (&**kind, *is_named));
            let is_operator = !is_named
                && open
                    .last()
                    .is_some_and(|&parent: &usize| outline.entries[parent].has_operator());
            if is_operator || is_named && kind != "comment" {
                let field = cursor
                    .field_id()
                    .map_or("", |id| &names.fields[usize::from(id.get())]);
                let index = outline.entries.len();
                let (start, end) = (node.start_byte() as u32, node.end_byte() as u32);
                outline.entries.push(Entry {
                    kind,
                    field,
                    start,
                    end,
                    after: index as u32 + 1,
                });
                if open.len() >= MAX_DEPTH {
                    outline.is_cut = true;
                } else if node.child_count() > 0 && cursor.goto_first_child() {
                    open.push(index);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else {
                    return Some(outline);
                };
                cursor.goto_parent();
                outline.entries[parent].after = outline.entries.len() as u32;
            }
        }
    }

    pub fn root(&self) -> Branch<'_> {
        Branch {
            outline: self,
            index: 0,
        }
    }
}

impl Entry {
    fn has_operator(&self) -> bool {
        matches!(
            self.kind,
            "binary_expression" | "binary_operator" | "unary_operator"
        )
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
        self.entry().field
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
        let end = self.entry().after as usize;
        let at = move |index: usize| (index < end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| {
            at(child.entry().after as usize)
        })
    }

    pub fn first(self) -> Option<Self> {
        self.children().next()
    }

    pub fn field(self, role: &str) -> Option<Self> {
        self.children().find(|child| child.role() == role)
    }
}
