//! What the quick readers share: tokens with paired brackets, and a cursor that builds nodes.

use std::marker::PhantomData;

use super::{MAX_DEPTH, Outline};
use crate::span::Span;

const MAX_NESTING: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Word,
    Number,
    String,
    Regex,
    /// A stretch of a template, with the backtick or brace at each of its ends.
    Template,
    Mark,
    /// The end of a Python statement's line, or of the text.
    Break,
}

#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub class: Class,
    pub text: &'t str,
    pub start: u32,
    /// For an opening bracket, the index of the token that closes it.
    pub closer: u32,
    pub starts_line: bool,
}

pub struct Tokens<'t> {
    pub all: Vec<Token<'t>>,
    /// The indices of the brackets that are still open.
    pub open: Vec<usize>,
}

impl<'t> Tokens<'t> {
    pub fn for_text(text: &str) -> Self {
        Self {
            all: Vec::with_capacity(text.len() / 3),
            open: Vec::new(),
        }
    }

    pub fn push(
        &mut self,
        class: Class,
        text: &'t str,
        start: usize,
        starts_line: bool,
    ) -> Option<()> {
        let edges = (text.bytes().next(), text.bytes().next_back());
        if matches!(class, Class::Mark | Class::Template) {
            if let (Some(b')' | b']' | b'}'), _) = edges {
                self.all[self.open.pop()?].closer = self.all.len() as u32;
            }
            if let (_, Some(b'(' | b'[' | b'{')) = edges {
                self.open.push(self.all.len());
            }
        }
        self.all.push(Token {
            class,
            text,
            start: start as u32,
            closer: 0,
            starts_line,
        });
        Some(())
    }
}

pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub fn run_length(text: &[u8], keep: impl Fn(u8) -> bool) -> usize {
    text.iter()
        .position(|&byte| !keep(byte))
        .unwrap_or(text.len())
}

pub fn number_length(text: &[u8]) -> usize {
    let is_hex = matches!(text, [b'0', b'x' | b'X', ..]);
    let (mut at, mut may_have_dot) = (0, !is_hex);
    loop {
        match text.get(at) {
            Some(b'.') if may_have_dot => may_have_dot = false,
            Some(b'+' | b'-')
                if !is_hex && text[..at].last().is_some_and(|last| b"eE".contains(last)) => {}
            Some(b'e' | b'E') => may_have_dot = false,
            Some(byte) if byte.is_ascii_hexdigit() || b"xXoOnjJ_".contains(byte) => {}
            _ => return at,
        }
        at += 1;
    }
}

/// Where a node began: its first byte, and its first child.
#[derive(Clone, Copy)]
pub struct Start {
    offset: usize,
    child: usize,
}

/// Each method gives nothing for text that the reader does not know, and that ends the reading.
pub struct Reader<'t, Language> {
    pub outline: Outline<'t>,
    /// The last is a break.
    pub tokens: Vec<Token<'t>>,
    pub at: usize,
    pub has_types: bool,
    nesting: usize,
    language: PhantomData<Language>,
}

impl<'t, Language> Reader<'t, Language> {
    pub fn new(text: &'t str, tokens: Vec<Token<'t>>, has_types: bool) -> Self {
        Self {
            outline: Outline::new(text),
            tokens,
            at: 0,
            has_types,
            nesting: 0,
            language: PhantomData,
        }
    }

    pub fn token_at(&self, index: usize) -> Token<'t> {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn token(&self) -> Token<'t> {
        self.token_at(self.at)
    }

    pub fn next(&self) -> Token<'t> {
        self.token_at(self.at + 1)
    }

    /// The token after the brackets that open here.
    pub fn after_brackets(&self) -> Token<'t> {
        self.token_at(self.token().closer as usize + 1)
    }

    pub fn is_done(&self) -> bool {
        self.at + 1 >= self.tokens.len()
    }

    #[inline]
    pub fn is(&self, text: &str) -> bool {
        self.token().text == text
    }

    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += usize::from(found);
        found
    }

    #[inline]
    pub fn expect(&mut self, text: &str) -> Option<()> {
        self.eat(text).then_some(())
    }

    pub fn start(&self) -> Start {
        Start {
            offset: self.token().start as usize,
            child: self.outline.orphans.len(),
        }
    }

    /// Ends a node after the last token that was read.
    pub fn close(&mut self, kind: &'static str, start: Start) -> Option<()> {
        let last = self.token_at(self.at.saturating_sub(1));
        let end = (last.start as usize + last.text.len()).max(start.offset);
        (self
            .outline
            .add(kind, Span::new(start.offset, end), start.child)
            < MAX_DEPTH)
            .then_some(())
    }

    pub fn leaf_at(&mut self, kind: &'static str, span: Span) {
        self.outline.add(kind, span, self.outline.orphans.len());
    }

    /// Reads one token as a node.
    pub fn leaf(&mut self, kind: &'static str) -> Option<()> {
        self.node(kind, |reader| {
            reader.at += 1;
            (reader.at < reader.tokens.len()).then_some(())
        })
    }

    pub fn word(&mut self, kind: &'static str) -> Option<()> {
        (self.token().class == Class::Word).then(|| self.leaf(kind))?
    }

    pub fn node(
        &mut self,
        kind: &'static str,
        read: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let start = self.start();
        read(self)?;
        self.close(kind, start)
    }

    /// Reads a node that has this role in its parent.
    pub fn field(
        &mut self,
        role: &'static str,
        read: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        read(self)?;
        self.outline.set_last_role(role);
        Some(())
    }

    /// Gives the last node a role, and passes the token after it.
    pub fn follow(&mut self, role: &'static str) {
        self.outline.set_last_role(role);
        self.at += 1;
    }

    pub fn nested(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.nesting += 1;
        let result = (self.nesting < MAX_NESTING).then(|| read(self)).flatten();
        self.nesting -= 1;
        result
    }

    /// Items between commas, up to and over `closer`.
    pub fn list(&mut self, closer: &str, item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        while !self.eat(closer) {
            item(self)?;
            if !self.eat(",") {
                return self.expect(closer);
            }
        }
        Some(())
    }
}
