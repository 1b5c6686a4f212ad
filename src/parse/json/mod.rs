//! JSON and JSON5, with spans, accepting exactly what `JSON.parse` and the `json5` package do.
//!
//! Parsers for commented JSON take a looser language (raw tabs in strings, `a-b` as a bare key),
//! and whether the host loads a file turns on just such details.

mod scalars;
#[cfg(test)]
mod tests;

use super::frontmatter::javascript::is_space;
use super::{Member, Node, SyntaxError, Value};
use crate::span::Span;

/// Lists and objects nested deeper are checked for syntax, but come back empty.
/// So the host's verdict holds at any depth, and code that walks a tree may recurse.
pub const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// What `JSON.parse` takes.
    Strict,
    Json5,
}

/// An error's message quotes at most one character of `text`, which may hold secrets.
pub fn parse(text: &str, dialect: Dialect) -> Result<Node, SyntaxError> {
    let mut parser = Parser {
        text,
        at: 0,
        json5: dialect == Dialect::Json5,
    };
    let root = parser.value(0)?;
    parser.skip_blanks()?;
    match parser.peek() {
        None => Ok(root),
        Some(_) => Err(parser.unexpected("the end of the text")),
    }
}

/// Where the first list or object below `MAX_DEPTH` opens. It builds no tree, so it suits every file.
pub fn too_deep(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0_usize);
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'[' | b'{' if depth == MAX_DEPTH => return Some(at),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'"' => loop {
                at += 1 + memchr::memchr2(b'"', b'\\', bytes.get(at + 1..)?)?;
                if bytes[at] == b'"' {
                    break;
                }
                at += 1;
            },
            _ => {}
        }
        at += 1;
    }
    None
}

struct Parser<'t> {
    text: &'t str,
    at: usize,
    json5: bool,
}

type Parsed<T> = Result<T, SyntaxError>;

impl Parser<'_> {
    fn value(&mut self, depth: usize) -> Parsed<Node> {
        self.skip_blanks()?;
        let start = self.at;
        let value = match self.peek() {
            Some(b'[') if depth >= MAX_DEPTH => self.skim().map(|()| Value::Array(Vec::new()))?,
            Some(b'{') if depth >= MAX_DEPTH => self.skim().map(|()| Value::Object(Vec::new()))?,
            Some(b'[') => {
                self.at += 1;
                let mut items = Vec::new();
                while self.has_entry(b']', items.is_empty())? {
                    items.push(self.value(depth + 1)?);
                }
                Value::Array(items)
            }
            Some(b'{') => {
                self.at += 1;
                let mut members = Vec::new();
                while self.has_entry(b'}', members.is_empty())? {
                    let (key, key_span) = self.key()?;
                    let node = self.value(depth + 1)?;
                    members.push(Member {
                        key,
                        key_span,
                        node,
                    });
                }
                Value::Object(members)
            }
            _ => self.scalar()?,
        };
        let span = Span::new(start, self.at);
        Ok(Node { value, span })
    }

    /// Checks a list or object without recursion, and keeps none of it.
    fn skim(&mut self) -> Parsed<()> {
        let mut closers = Vec::new();
        loop {
            self.skip_blanks()?;
            let opened = match self.peek() {
                Some(b'[') => Some(b']'),
                Some(b'{') => Some(b'}'),
                _ => self.scalar().map(|_| None)?,
            };
            let mut is_first = opened.is_some();
            self.at += usize::from(is_first);
            closers.extend(opened);
            loop {
                let Some(&closer) = closers.last() else {
                    return Ok(());
                };
                if self.has_entry(closer, is_first)? {
                    if closer == b'}' {
                        self.key()?;
                    }
                    break;
                }
                closers.pop();
                is_first = false;
            }
        }
    }

    /// Moves to the next entry of a list or object, or past its end.
    fn has_entry(&mut self, closer: u8, is_first: bool) -> Parsed<bool> {
        self.skip_blanks()?;
        if self.eat(closer) {
            return Ok(false);
        }
        if is_first {
            return Ok(true);
        }
        let comma = self.at;
        if !self.eat(b',') {
            return Err(self.unexpected(&format!("`,` or `{}`", char::from(closer))));
        }
        self.skip_blanks()?;
        match self.eat(closer) {
            true if !self.json5 => Err(self.error_at(comma, "JSON allows no trailing comma")),
            closed => Ok(!closed),
        }
    }

    /// A key and its colon.
    fn key(&mut self) -> Parsed<(String, Span)> {
        let start = self.at;
        let key = match self.peek() {
            Some(b'"' | b'\'') => self.string()?,
            _ => self.bare_key()?,
        };
        let span = Span::new(start, self.at);
        self.skip_blanks()?;
        if !self.eat(b':') {
            return Err(self.unexpected("`:` after the key"));
        }
        Ok((key, span))
    }

    fn skip_blanks(&mut self) -> Parsed<()> {
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                Some(b'/') if matches!(self.rest().as_bytes().get(1), Some(b'/' | b'*')) => {
                    self.skip_comment()?
                }
                Some(0x0B | 0x0C | 0x80..) if self.json5 => match self.peek_char() {
                    Some(c) if is_space(c) => self.at += c.len_utf8(),
                    _ => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
    }

    fn skip_comment(&mut self) -> Parsed<()> {
        if !self.json5 {
            return Err(self.error("JSON allows no comments"));
        }
        let body = &self.rest()[2..];
        let length = match self.rest().starts_with("//") {
            true => body
                .find(['\n', '\r', '\u{2028}', '\u{2029}'])
                .or(Some(body.len())),
            false => body.find("*/").map(|end| end + 2),
        };
        self.at += 2 + length.ok_or_else(|| self.error("This comment is never closed"))?;
        Ok(())
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn peek_char(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn error(&self, message: &str) -> SyntaxError {
        self.error_at(self.at, message)
    }

    fn error_at(&self, start: usize, message: &str) -> SyntaxError {
        SyntaxError {
            message: message.to_owned(),
            span: Span::new(start, self.text.ceil_char_boundary(start + 1)),
        }
    }

    fn unexpected(&self, wanted: &str) -> SyntaxError {
        let found = match self.peek_char() {
            None => "the end of the text".to_owned(),
            Some('\u{FEFF}') => "a byte-order mark".to_owned(),
            Some('\u{2018}'..='\u{201F}') => "a curly quote".to_owned(),
            Some(c) if c.is_alphanumeric() => "unquoted text".to_owned(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("the character U+{:04X}", u32::from(c)),
        };
        self.error(&format!("Expected {wanted}, but found {found}"))
    }
}
