//! A test file's YAML as values with spans, within bounds. Every scalar but null stays text.

use std::collections::{HashMap, HashSet};

use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::parse::{Member, Node, SyntaxError, Value};
use crate::span::Span;

const MAX_DEPTH: usize = 32;
/// What anchors and aliases may copy, in bytes of text and of bookkeeping.
const MAX_COPIED: usize = 8 * 1024 * 1024;
const NODE_BYTES: usize = size_of::<Member>();

pub struct Documents {
    pub roots: Vec<Node>,
    /// Unquoted text that ` #12` cut short, where no comment was likely meant.
    pub cut_short: Vec<Span>,
}

/// A finished value with its size and depth, counting what its aliases stand for.
#[derive(Clone)]
struct Measured {
    node: Node,
    size: usize,
    depth: usize,
}

/// A list or mapping that has not ended. A mapping's keys and values alternate.
struct Open {
    is_mapping: bool,
    anchor: usize,
    start: usize,
    items: Vec<Measured>,
}

pub fn parse(text: &str) -> Result<Documents, SyntaxError> {
    // The parser counts characters.
    let offsets: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    let offset = |index: usize| offsets.get(index).copied().unwrap_or(text.len());
    if let Some(at) = text.find('\0') {
        return Err(error("there is a zero byte", Span::new(at, at + 1)));
    }
    let mut documents = Documents {
        roots: Vec::new(),
        cut_short: Vec::new(),
    };
    let (mut open, mut anchors) = (Vec::<Open>::new(), HashMap::<usize, Measured>::new());
    let mut copied = 0;
    for step in Parser::new_from_str(text) {
        let (event, place) = step.map_err(|cause| {
            let at = offset(cause.marker().index());
            error(cause.info(), Span::new(at, at))
        })?;
        let span = Span::new(offset(place.start.index()), offset(place.end.index()));
        let too_deep = || error(format!("it nests more than {MAX_DEPTH} levels deep"), span);
        let mut copy = |value: &Measured| {
            copied += value.size;
            let too_much = || error("its aliases expand to more than 8 MiB", span);
            (copied <= MAX_COPIED)
                .then(|| value.clone())
                .ok_or_else(too_much)
        };
        let (value, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if open.len() == MAX_DEPTH {
                    return Err(too_deep());
                }
                let is_mapping = matches!(event, Event::MappingStart(..));
                open.push(Open {
                    is_mapping,
                    anchor,
                    start: span.start,
                    items: Vec::new(),
                });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd if let Some(ended) = open.pop() => {
                let anchor = ended.anchor;
                (ended.close()?, anchor)
            }
            Event::Scalar(content, style, anchor, _) => {
                let is_plain = style == ScalarStyle::Plain;
                let comment = text[span.end..].strip_prefix(" #");
                if is_plain && comment.is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) {
                    documents.cut_short.push(span);
                }
                let size = NODE_BYTES + content.len();
                let value = match &*content {
                    "" | "~" | "null" | "Null" | "NULL" if is_plain => Value::Null,
                    _ => Value::String(content.into_owned()),
                };
                (
                    Measured {
                        node: Node { value, span },
                        size,
                        depth: 0,
                    },
                    anchor,
                )
            }
            Event::Alias(anchor) => {
                let unfinished = || error("an alias stands inside its own anchor", span);
                (copy(anchors.get(&anchor).ok_or_else(unfinished)?)?, 0)
            }
            _ => continue,
        };
        if open.len() + value.depth > MAX_DEPTH {
            return Err(too_deep());
        }
        if anchor != 0 {
            anchors.insert(anchor, copy(&value)?);
        }
        match open.last_mut() {
            Some(parent) => parent.items.push(value),
            None => documents.roots.push(value.node),
        }
    }
    documents.roots.retain(|root| !root.is_null());
    Ok(documents)
}

fn error(message: impl Into<String>, span: Span) -> SyntaxError {
    SyntaxError {
        message: message.into(),
        span,
    }
}

impl Open {
    fn close(self) -> Result<Measured, SyntaxError> {
        let size = NODE_BYTES + self.items.iter().map(|item| item.size).sum::<usize>();
        let depth = 1 + self.items.iter().map(|item| item.depth).max().unwrap_or(0);
        let end = self.items.last().map_or(0, |last| last.node.span.end);
        let span = Span::new(self.start, end.max(self.start));
        let nodes = self.items.into_iter().map(|item| item.node);
        let value = match self.is_mapping {
            true => Value::Object(members(nodes)?),
            false => Value::Array(nodes.collect()),
        };
        Ok(Measured {
            node: Node { value, span },
            size,
            depth,
        })
    }
}

/// `<<` merges in the keys of another mapping that this one lacks.
fn members(mut nodes: impl Iterator<Item = Node>) -> Result<Vec<Member>, SyntaxError> {
    let (mut members, mut merged) = (Vec::new(), Vec::new());
    while let (Some(key), Some(node)) = (nodes.next(), nodes.next()) {
        match (key.as_str(), node) {
            (
                Some("<<"),
                Node {
                    value: Value::Object(inherited),
                    ..
                },
            ) => merged.extend(inherited),
            (Some("<<"), _) => return Err(error("`<<` must name one mapping", key.span)),
            (Some(name), node) => members.push(Member {
                key: name.to_owned(),
                key_span: key.span,
                node,
            }),
            (None, _) => {
                return Err(error(
                    "a key is not text; put quotes around the value",
                    key.span,
                ));
            }
        }
    }
    if !merged.is_empty() {
        let own: HashSet<_> = members.iter().map(|member| &member.key).collect();
        merged.retain(|member| !own.contains(&member.key));
    }
    members.append(&mut merged);
    Ok(members)
}
