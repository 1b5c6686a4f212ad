//! Values that fit on a line: aliases, scalars, and mappings and lists in brackets.

use super::anchors::Properties;
use super::block::Members;
use super::cursor::{is_blank, is_flow_mark};
use super::{Fault, Parsed, Parser};
use crate::parse::{Node, Value};
use crate::span::Span;

/// An open bracket.
#[derive(Clone, Copy)]
struct Bracket {
    span: Span,
    closer: u8,
    /// 1 for the outermost.
    level: usize,
}

impl Parser<'_> {
    /// `level` counts the brackets that are open around the value.
    pub(super) fn inline(&mut self, properties: Properties, level: usize) -> Parsed<Node> {
        let span = Span::new(self.cursor.at, self.cursor.at + 1);
        let closer = match self.cursor.peek() {
            Some(b'*') => return self.alias(properties),
            Some(b'"' | b'\'') => return self.quoted(properties),
            Some(b'[') => b']',
            Some(b'{') => b'}',
            _ => return self.plain(properties, level > 0),
        };
        let level = level + 1;
        let bracket = Bracket {
            span,
            closer,
            level,
        };
        let node = self.nested(|parser| parser.bracketed(bracket))?;
        Ok(self.anchored(properties, node))
    }

    fn bracketed(&mut self, bracket: Bracket) -> Parsed<Node> {
        let is_mapping = bracket.closer == b'}';
        let (mut members, mut items) = (Members::default(), Vec::new());
        self.cursor.at += 1;
        self.skip_inside(bracket)?;
        while self.cursor.peek() != Some(bracket.closer) {
            if self.cursor.peek() == Some(b',') {
                return Err(self.error_here(Fault::Indicator));
            }
            let is_explicit = self.at_flow_indicator(b'?');
            self.cursor.at += usize::from(is_explicit);
            let (key, value) = self.pair(bracket, is_mapping || is_explicit)?;
            match value {
                None => items.push(key),
                Some(value) if is_mapping => {
                    let name = self.claim(&key, &mut members)?;
                    members.add(name, key.span, value);
                }
                Some(value) => {
                    let mut pair = Members::default();
                    let name = self.claim(&key, &mut pair)?;
                    let span = Span::new(key.span.start, pair.add(name, key.span, value));
                    let value = Value::Object(pair.list);
                    items.push(Node { value, span });
                }
            }
            self.skip_separator(bracket)?;
        }
        self.cursor.at += 1;
        Ok(Node {
            value: if is_mapping {
                Value::Object(members.list)
            } else {
                Value::Array(items)
            },
            span: Span::new(bracket.span.start, self.cursor.at),
        })
    }

    fn skip_separator(&mut self, bracket: Bracket) -> Parsed<()> {
        match self.cursor.peek() {
            Some(b',') => {
                self.cursor.at += 1;
                self.skip_inside(bracket)
            }
            Some(byte) if byte == bracket.closer => Ok(()),
            Some(b']' | b'}') => Err(self.unclosed(Fault::UnclosedBracket, bracket.span)),
            _ => Err(self.error_here(Fault::MissingComma)),
        }
    }

    /// An item, and its value if it turns out to be a key.
    fn pair(&mut self, bracket: Bracket, is_key: bool) -> Parsed<(Node, Option<Node>)> {
        let key = self.item(bracket)?;
        let is_json_like = key
            .span
            .of(self.cursor.text)
            .starts_with(['"', '\'', '[', '{']);
        if !(self.at_flow_indicator(b':') || is_json_like && self.cursor.peek() == Some(b':')) {
            let value = is_key.then(|| self.empty(Properties::default(), key.span.end));
            return Ok((key, value));
        }
        let written = Span::new(key.span.start, self.cursor.at);
        if !is_key && written.of(self.cursor.text).contains('\n') {
            return Err(self.error(Fault::MissingComma, written));
        }
        self.cursor.at += 1;
        Ok((key, Some(self.item(bracket)?)))
    }

    /// A value, which may be empty, and the blanks around it.
    fn item(&mut self, bracket: Bracket) -> Parsed<Node> {
        let mut properties = Properties::default();
        self.skip_inside(bracket)?;
        while matches!(self.cursor.peek(), Some(b'&' | b'!')) {
            let more = properties.merged(self.properties(true)?);
            properties = more.ok_or_else(|| self.error_here(Fault::Indicator))?;
            self.skip_inside(bracket)?;
        }
        if matches!(self.cursor.peek(), Some(b',' | b']' | b'}')) || self.at_flow_indicator(b':') {
            return Ok(self.empty(properties, self.cursor.at));
        }
        if self.at_flow_indicator(b'-') || self.at_flow_indicator(b'?') {
            return Err(self.error_here(Fault::Indicator));
        }
        let node = self.inline(properties, bracket.level)?;
        self.skip_inside(bracket)?;
        Ok(node)
    }

    fn at_flow_indicator(&self, indicator: u8) -> bool {
        let next = self.cursor.byte(self.cursor.at + 1);
        self.cursor.peek() == Some(indicator) && (is_blank(next) || is_flow_mark(next))
    }

    fn skip_inside(&mut self, bracket: Bracket) -> Parsed<()> {
        self.cursor.skip_to_content(true);
        let cursor = &self.cursor;
        if cursor.at_document_end() {
            return Err(self.unclosed(Fault::UnclosedBracket, bracket.span));
        }
        // The outermost closing bracket may line up with its key.
        let is_last = bracket.level == 1 && matches!(cursor.peek(), Some(b']' | b'}'));
        if !cursor.starts_line() || cursor.indent + usize::from(is_last) >= cursor.floor {
            return Ok(());
        }
        Err(match cursor.peek() {
            _ if cursor.follows_tab() => self.error_here(Fault::Tab),
            Some(b'"' | b'\'' | b'{' | b'}' | b'[' | b']') => {
                self.error_here(Fault::ShallowBracketLine)
            }
            _ => self.unclosed(Fault::UnclosedBracket, bracket.span),
        })
    }
}
