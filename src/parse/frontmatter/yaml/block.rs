//! Mappings and lists that are laid out by indentation.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use super::anchors::Properties;
use super::{Fault, Parsed, Parser};
use crate::parse::frontmatter::{javascript, lines};
use crate::parse::{Member, Node, Value};
use crate::span::Span;

const MAX_KEY_CHARS: usize = 1024;

/// What introduces a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    Document,
    /// `key:` at this indentation. No block may start on the same line.
    Key(usize),
    /// `?`, or the `:` that answers it.
    Explicit(usize),
    Dash(usize),
}

/// A mapping's members so far.
#[derive(Default)]
pub(super) struct Members {
    pub list: Vec<Member>,
    /// `1` and `"1"` are different keys.
    seen: HashMap<(Discriminant<Value>, String), Span>,
}

impl Parser<'_> {
    pub(super) fn document(&mut self) -> Parsed<Node> {
        self.cursor.skip_to_content(false);
        self.skip_mark("---");
        let root = self.block_value(Lead::Document)?;
        self.cursor.skip_to_content(false);
        let has_ended = self.cursor.at_document_end();
        while self.skip_mark("...") {}
        match self.cursor.peek() {
            None => Ok(root),
            Some(_) if has_ended => Err(self.error_here(Fault::SecondDocument)),
            Some(_) if root.as_object().is_none() => Err(self.error(Fault::NotMapping, root.span)),
            Some(_) => Err(self.stray_text()),
        }
    }

    fn skip_mark(&mut self, mark: &str) -> bool {
        let cursor = &mut self.cursor;
        let found = cursor.at_document_end() && cursor.text[cursor.at..].starts_with(mark);
        if found {
            cursor.at += mark.len();
            cursor.skip_to_content(false);
        }
        found
    }

    fn stray_text(&self) -> super::YamlError {
        self.error_here(match self.cursor.starts_line() {
            false => Fault::TrailingText,
            true if self.cursor.follows_tab() => Fault::Tab,
            true => Fault::Indentation,
        })
    }

    /// Whether the content at the cursor is too shallow to be the value after `lead`.
    fn is_past(&self, lead: Lead) -> bool {
        let cursor = &self.cursor;
        cursor.at_document_end()
            || cursor.starts_line()
                && match lead {
                    Lead::Document => false,
                    Lead::Key(indent) | Lead::Explicit(indent) if cursor.at_indicator(b'-') => {
                        cursor.indent < indent
                    }
                    Lead::Key(indent) | Lead::Explicit(indent) | Lead::Dash(indent) => {
                        cursor.indent <= indent
                    }
                }
    }

    /// Steps over an indicator and reads the value that it introduces.
    fn value_after(&mut self, lead: Lead) -> Parsed<Node> {
        if let Lead::Key(indent) | Lead::Explicit(indent) | Lead::Dash(indent) = lead {
            self.cursor.floor = indent + 1;
        }
        self.cursor.at += 1;
        self.block_value(lead)
    }

    fn block_value(&mut self, lead: Lead) -> Parsed<Node> {
        let origin = self.cursor.at;
        // Properties on a line of their own belong to the whole value; others, to its first key.
        let mut outer = Properties::default();
        loop {
            self.cursor.skip_to_content(false);
            if self.is_past(lead) {
                return Ok(self.empty(outer, origin));
            }
            let (start, column) = (self.cursor.at, self.cursor.column());
            let no_block = if matches!(lead, Lead::Key(_)) && !self.cursor.starts_line() {
                Some(Fault::NestedMapping)
            } else {
                self.cursor.follows_tab().then_some(Fault::Tab)
            };
            let inner = self.properties(false)?;
            let both = outer.merged(inner);
            let clash = self.error(Fault::Indicator, Span::new(start, self.cursor.at));
            if !inner.is_empty() && self.cursor.at_line_end() {
                outer = both.ok_or(clash)?;
                continue;
            }
            if matches!(self.cursor.peek(), Some(b'|' | b'>')) {
                return self.block_scalar(both.ok_or(clash)?);
            }
            if self.cursor.at_indicator(b'-') || self.cursor.at_indicator(b'?') {
                if no_block.is_some() || !inner.is_empty() {
                    let is_tab = no_block == Some(Fault::Tab);
                    return Err(self.error_here(if is_tab {
                        Fault::Tab
                    } else {
                        Fault::Indicator
                    }));
                }
                let node = match self.cursor.peek() {
                    Some(b'-') => self.nested(|parser| parser.block_list(column))?,
                    _ => self.nested(|parser| parser.block_mapping(column, None))?,
                };
                return Ok(self.anchored(outer, node));
            }

            let node = self.inline_or_empty(inner)?;
            if !self.cursor.at_indicator(b':') || self.ends_bracketed_value(no_block, &node) {
                both.ok_or(clash)?;
                return self.with_outer_properties(outer, node);
            }
            if let Some(fault) = no_block {
                return Err(self.error(fault, Span::new(start, self.cursor.at + 1)));
            }
            let node = self.nested(|parser| parser.block_mapping(column, Some(node)))?;
            return Ok(self.anchored(outer, node));
        }
    }

    /// The host reads `key: [a]: b` as two entries, the second with an empty key.
    fn ends_bracketed_value(&self, no_block: Option<Fault>, node: &Node) -> bool {
        no_block == Some(Fault::NestedMapping)
            && matches!(self.cursor.byte(node.span.start), Some(b'[' | b'{'))
    }

    /// A possible key, and the blanks after it.
    fn inline_or_empty(&mut self, properties: Properties) -> Parsed<Node> {
        if self.cursor.at_indicator(b':') {
            return Ok(self.empty(properties, self.cursor.at));
        }
        let node = self.inline(properties, 0)?;
        self.cursor.skip_spaces();
        Ok(node)
    }

    /// Moves to the next entry of a block at `indent`; false if the block has ended.
    fn next_entry(&mut self, indent: usize) -> Parsed<bool> {
        self.cursor.skip_to_content(false);
        let cursor = &self.cursor;
        if cursor.at_document_end() {
            return Ok(false);
        }
        if !cursor.starts_line() || cursor.indent > indent || cursor.follows_tab() {
            return Err(self.stray_text());
        }
        Ok(cursor.indent == indent)
    }

    fn block_list(&mut self, indent: usize) -> Parsed<Node> {
        let start = self.cursor.at;
        let mut items = Vec::new();
        loop {
            let item = self.value_after(Lead::Dash(indent))?;
            let span = Span::new(start, item.span.end);
            items.push(item);
            if !self.next_entry(indent)? || !self.cursor.at_indicator(b'-') {
                let value = Value::Array(items);
                return Ok(Node { value, span });
            }
        }
    }

    fn block_mapping(&mut self, indent: usize, mut first_key: Option<Node>) -> Parsed<Node> {
        let start = first_key
            .as_ref()
            .map_or(self.cursor.at, |key| key.span.start);
        let mut members = Members::default();
        loop {
            let end = if first_key.is_none() && self.cursor.at_indicator(b'?') {
                self.explicit_entry(indent, &mut members)?
            } else {
                let key = first_key.take().map_or_else(|| self.key(), Ok)?;
                self.entry(indent, key, &mut members)?
            };
            let has_empty_key = !self.cursor.starts_line() && self.cursor.at_indicator(b':');
            if !has_empty_key && !self.next_entry(indent)? {
                return Ok(Node {
                    value: Value::Object(members.list),
                    span: Span::new(start, end),
                });
            }
        }
    }

    fn key(&mut self) -> Parsed<Node> {
        let start = self.cursor.at;
        if self.depth == 1 && self.cursor.starts_line() {
            self.top_key = None;
        }
        if self.cursor.at_indicator(b'-') {
            return Err(self.error_here(Fault::Indentation));
        }
        let properties = self.properties(false)?;
        let key = if self.cursor.at_line_end() {
            None
        } else {
            Some(self.inline_or_empty(properties)?)
        };
        key.filter(|_| self.cursor.at_indicator(b':'))
            .ok_or_else(|| {
                let line = Span::new(start, self.cursor.line_end_from(start));
                self.error(Fault::MissingColon, line)
            })
    }

    /// Reads the value of `key`, whose colon is at the cursor, and returns where it ends.
    fn entry(&mut self, indent: usize, key: Node, members: &mut Members) -> Parsed<usize> {
        let written = Span::new(key.span.start, self.cursor.at).of(self.cursor.text);
        if let Some(length) = written.find('\n') {
            let line = Span::new(key.span.start, key.span.start + length);
            return Err(self.error(Fault::MissingColon, line));
        }
        if written.encode_utf16().count() > MAX_KEY_CHARS {
            return Err(self.error(Fault::LongKey, key.span));
        }
        if self.depth == 1 && !written.is_empty() {
            self.top_key = Some(key.span);
        }
        let name = self.claim(&key, members)?;
        let node = if self.repaired.contains(&key.span.start) {
            self.rest_as_text()
        } else {
            self.value_after(Lead::Key(indent))?
        };
        Ok(members.add(name, key.span, node))
    }

    fn explicit_entry(&mut self, indent: usize, members: &mut Members) -> Parsed<usize> {
        let key = self.value_after(Lead::Explicit(indent))?;
        let name = self.claim(&key, members)?;
        let node = if self.next_entry(indent)? && self.cursor.at_indicator(b':') {
            self.value_after(Lead::Explicit(indent))?
        } else {
            self.empty(Properties::default(), key.span.end)
        };
        Ok(members.add(name, key.span, node))
    }

    fn rest_as_text(&mut self) -> Node {
        let rest = Span::new(self.cursor.at + 1, self.cursor.line_end());
        self.cursor.at = rest.end;
        let span = lines::trimmed(self.cursor.text, rest);
        let text = lines::unquoted(span.of(self.cursor.text));
        let value = Value::String(text.to_owned());
        Node { value, span }
    }

    /// The property name that `key` becomes, unless the mapping already has that key.
    pub(super) fn claim(&self, key: &Node, members: &mut Members) -> Parsed<String> {
        let written = key.span.of(self.cursor.text);
        let name = match key.value {
            Value::Array(_) | Value::Object(_) => return Ok(javascript::key_text(key)),
            Value::Null => String::new(),
            _ => javascript::string(key),
        };
        if written.starts_with('*') {
            return Ok(name);
        }
        let identity = (discriminant(&key.value), name.clone());
        match members.seen.insert(identity, key.span) {
            Some(first) => Err(self.error(Fault::DuplicateKey { first }, key.span)),
            None => Ok(name),
        }
    }
}

impl Members {
    /// Returns where the new member ends.
    pub fn add(&mut self, key: String, key_span: Span, node: Node) -> usize {
        let end = node.span.end;
        self.list.push(Member {
            key,
            key_span,
            node,
        });
        end
    }
}
