//! Anchors, tags and aliases.

use std::collections::HashMap;
use std::ops::Range;

use super::cursor::{is_blank, is_flow_mark};
use super::{Fault, Parsed, Parser};
use crate::parse::{Node, Value};
use crate::span::Span;

/// The host's bound on an anchor's uses times the aliases inside it.
const MAX_ALIAS_LOAD: usize = 100;
/// Our bound on what anchors and aliases may copy, in bytes of source text.
const MAX_COPIED_BYTES: usize = 1024 * 1024;

/// The `&anchor` and `!tag` before a value.
#[derive(Clone, Copy, Default)]
pub(super) struct Properties {
    /// An index into `Anchors::all`.
    anchor: Option<usize>,
    pub tag: Option<Span>,
}

impl Properties {
    pub fn is_empty(self) -> bool {
        self.anchor.is_none() && self.tag.is_none()
    }

    /// Both sets as one, unless that gives a value two anchors or two tags.
    pub fn merged(self, other: Self) -> Option<Self> {
        let clash = self.anchor.and(other.anchor).is_some() || self.tag.and(other.tag).is_some();
        (!clash).then_some(Self {
            anchor: self.anchor.or(other.anchor),
            tag: self.tag.or(other.tag),
        })
    }
}

#[derive(Default)]
pub(super) struct Anchors {
    all: Vec<Anchor>,
    by_name: HashMap<String, usize>,
    /// The anchor of each alias so far.
    aliases: Vec<usize>,
    copied: usize,
}

struct Anchor {
    /// Null while its node is still being read.
    value: Value,
    /// The source bytes that the value stands for, aliases expanded.
    size: usize,
    inner_aliases: Range<usize>,
    uses: usize,
    weight: Option<usize>,
}

impl Anchors {
    fn declare(&mut self, name: &str) -> usize {
        self.by_name.insert(name.to_owned(), self.all.len());
        self.all.push(Anchor {
            value: Value::Null,
            size: 0,
            inner_aliases: self.aliases.len()..self.aliases.len(),
            uses: 1,
            weight: None,
        });
        self.all.len() - 1
    }

    fn inner(&self, index: usize) -> impl Iterator<Item = &Anchor> {
        let aliases = &self.aliases[self.all[index].inner_aliases.clone()];
        aliases.iter().map(|&inner| &self.all[inner])
    }

    fn copy(&mut self, size: usize) -> Result<(), Fault> {
        self.copied = self.copied.saturating_add(size);
        if self.copied > MAX_COPIED_BYTES {
            return Err(Fault::TooManyAliases);
        }
        Ok(())
    }

    fn define(&mut self, index: usize, node: &Node) -> Result<(), Fault> {
        self.all[index].inner_aliases.end = self.aliases.len();
        let expanded: usize = self.inner(index).map(|anchor| anchor.size).sum();
        let size = node.span.end - node.span.start + expanded;
        self.copy(size)?;
        self.all[index].size = size;
        self.all[index].value = node.value.clone();
        Ok(())
    }

    fn expand(&mut self, name: &str) -> Result<Value, Fault> {
        let index = *self.by_name.get(name).ok_or(Fault::UnknownAlias)?;
        let weight = self.all[index].weight.unwrap_or_else(|| {
            let loads = self.inner(index);
            let heaviest = loads.map(|inner| inner.uses * inner.weight.unwrap_or(1));
            heaviest.max().unwrap_or(1)
        });
        let anchor = &mut self.all[index];
        anchor.weight = Some(weight);
        anchor.uses += 1;
        if anchor.uses * weight > MAX_ALIAS_LOAD {
            return Err(Fault::TooManyAliases);
        }
        let size = anchor.size;
        self.copy(size)?;
        self.aliases.push(index);
        Ok(self.all[index].value.clone())
    }
}

impl Parser<'_> {
    /// The properties at the cursor, on this line only.
    pub(super) fn properties(&mut self, in_flow: bool) -> Parsed<Properties> {
        let mut properties = Properties::default();
        loop {
            let start = self.cursor.at;
            let mut next = Properties::default();
            let is_sound = match self.cursor.peek() {
                Some(b'&') => {
                    let name = self.anchor_name();
                    next.anchor = Some(self.anchors.declare(name.of(self.cursor.text)));
                    name.start < name.end
                }
                Some(b'!') => {
                    let is_sound = self.skip_tag();
                    next.tag = Some(Span::new(start, self.cursor.at));
                    is_sound
                }
                _ => return Ok(properties),
            };
            let after = self.cursor.peek();
            let is_apart = is_blank(after) || in_flow && matches!(after, Some(b',' | b']' | b'}'));
            properties = properties
                .merged(next)
                .filter(|_| is_sound && is_apart)
                .ok_or_else(|| self.error(Fault::Indicator, Span::new(start, self.cursor.at)))?;
            self.cursor.skip_spaces();
        }
    }

    fn anchor_name(&mut self) -> Span {
        self.cursor.at += 1;
        let start = self.cursor.at;
        self.cursor
            .skip_while(|byte| !is_blank(Some(byte)) && !is_flow_mark(Some(byte)));
        Span::new(start, self.cursor.at)
    }

    /// Whether the tag is one that needs no `%TAG` directive.
    fn skip_tag(&mut self) -> bool {
        let cursor = &mut self.cursor;
        cursor.at += 1;
        let start = cursor.at;
        if cursor.peek() == Some(b'<') {
            cursor.skip_while(|byte| byte != b'>' && !is_blank(Some(byte)));
            let is_closed = cursor.peek() == Some(b'>');
            cursor.at += usize::from(is_closed);
            return is_closed;
        }
        cursor.skip_while(|byte| {
            byte.is_ascii_alphanumeric() || b"-#;/?:@&=+$_.!~*'()%".contains(&byte)
        });
        let name = &cursor.text[start..cursor.at];
        let is_escape = |rest: &str| rest.bytes().take_while(u8::is_ascii_hexdigit).count() >= 2;
        name != "!"
            && !name.strip_prefix('!').unwrap_or(name).contains('!')
            && name.split('%').skip(1).all(is_escape)
    }

    pub(super) fn alias(&mut self, properties: Properties) -> Parsed<Node> {
        let name = self.anchor_name();
        let span = Span::new(name.start - 1, name.end);
        if name.start == name.end || !properties.is_empty() {
            return Err(self.error(Fault::Indicator, span));
        }
        let value = self.anchors.expand(name.of(self.cursor.text));
        let value = value.unwrap_or_else(|fault| {
            self.defer(fault, span);
            Value::Null
        });
        Ok(Node { value, span })
    }

    /// Records `node` under its anchor, if it has one.
    pub(super) fn anchored(&mut self, properties: Properties, node: Node) -> Node {
        if let Some(index) = properties.anchor
            && let Err(fault) = self.anchors.define(index, &node)
        {
            self.defer(fault, node.span);
        }
        node
    }

    fn defer(&mut self, fault: Fault, span: Span) {
        self.alias_error = self.alias_error.or(Some(self.error(fault, span)));
    }
}
