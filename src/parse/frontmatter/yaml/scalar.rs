//! Plain, quoted and block scalars, and their types under the core schema.

use super::anchors::Properties;
use super::cursor::{is_blank, is_flow_mark};
use super::{Fault, Parsed, Parser, YamlError};
use crate::parse::{Node, Value};
use crate::span::Span;

const BLANKS: [char; 2] = [' ', '\t'];

impl Parser<'_> {
    fn scalar(&mut self, properties: Properties, text: String, span: Span, plain: bool) -> Node {
        let typed = match properties.tag.map(|tag| tag.of(self.cursor.text)) {
            None if plain => typed(&text),
            None => None,
            Some(tag) => typed(&text).filter(|value| match value {
                Value::Null => tag == "!!null",
                Value::Bool(_) => tag == "!!bool",
                _ if integer(&text).is_some() => tag == "!!int",
                _ => tag == "!!float",
            }),
        };
        let value = typed.unwrap_or(Value::String(text));
        self.anchored(properties, Node { value, span })
    }

    pub(super) fn empty(&mut self, properties: Properties, at: usize) -> Node {
        self.scalar(properties, String::new(), Span::new(at, at), true)
    }

    /// Applies the properties of an earlier line to a value that has been read.
    pub(super) fn with_outer_properties(&mut self, outer: Properties, node: Node) -> Parsed<Node> {
        let written = node.span.of(self.cursor.text);
        if !outer.is_empty() && written.starts_with('*') {
            return Err(self.error(Fault::Indicator, node.span));
        }
        let text = match &node.value {
            _ if outer.tag.is_none() => return Ok(self.anchored(outer, node)),
            Value::Array(_) | Value::Object(_) => return Ok(self.anchored(outer, node)),
            Value::String(text) => text.clone(),
            _ => written.to_owned(),
        };
        Ok(self.scalar(outer, text, node.span, false))
    }

    pub(super) fn plain(&mut self, properties: Properties, in_flow: bool) -> Parsed<Node> {
        let cursor = &self.cursor;
        if cursor
            .peek()
            .is_some_and(|byte| b",]}%@`|>#".contains(&byte))
        {
            return Err(self.error_here(Fault::Indicator));
        }
        let mut span = Span::new(cursor.at, cursor.at);
        for at in cursor.at..cursor.text.len() {
            let (byte, next) = (cursor.byte(at), cursor.byte(at + 1));
            let ends = match byte {
                Some(b':') => is_blank(next) || in_flow && is_flow_mark(next),
                Some(b'\n') => next == Some(b'#') || !cursor.continues_scalar(at + 1),
                Some(b' ' | b'\t') => next == Some(b'#'),
                _ => in_flow && is_flow_mark(byte),
            };
            if ends {
                break;
            }
            if !is_blank(byte) {
                span.end = at + 1;
            }
        }
        self.cursor.at = span.end;
        Ok(self.scalar(properties, folded(span.of(self.cursor.text)), span, true))
    }

    pub(super) fn quoted(&mut self, properties: Properties) -> Parsed<Node> {
        let span = Span::new(self.cursor.at, self.quoted_end());
        self.cursor.at = span.end;
        let (quote, rest) = span.of(self.cursor.text).split_at(1);
        let inside = rest.strip_suffix(quote);
        let text = if quote == "'" {
            folded(inside.unwrap_or(rest)).replace("''", "'")
        } else {
            unescaped(rest, inside.unwrap_or(rest).len())
                .map_err(|escape| self.error(Fault::Escape, escape.shifted(span.start + 1)))?
        };
        if inside.is_none() {
            let line = Span::new(span.start, self.cursor.line_end_from(span.start));
            return Err(self.unclosed(Fault::UnclosedQuote, line));
        }
        Ok(self.scalar(properties, text, span, false))
    }

    /// After the closing quote, or else where the host gives up on one.
    fn quoted_end(&self) -> usize {
        let cursor = &self.cursor;
        let quote = cursor.peek();
        let mut at = cursor.at + 1;
        let mut shallow_line = None;
        while let byte @ Some(_) = cursor.byte(at) {
            let next = cursor.byte(at + 1);
            match byte {
                Some(b'\\') if quote == Some(b'"') && next != Some(b'\n') => at += 1,
                Some(b'\'') if byte == quote && next == quote => at += 1,
                Some(b'\n') if !cursor.continues_scalar(at + 1) => {
                    shallow_line.get_or_insert(at);
                }
                _ if byte == quote => return shallow_line.unwrap_or(at + 1),
                _ => {}
            }
            at += 1;
        }
        cursor.text.len()
    }

    /// The host takes the rest of the line as one token. Some it only faults on the next line.
    fn text_after_header(&mut self, header: Span) -> YamlError {
        let rest = &self.cursor.text[self.cursor.at..self.cursor.line_end()];
        let is_late = match rest.as_bytes() {
            [first @ (b'"' | b'\''), .., last] => first != last,
            other => matches!(other.first(), Some(b'"' | b'\'' | b'!' | b'&')),
        };
        if is_late && Header::parse(header.of(self.cursor.text)).is_some() {
            self.cursor.at += rest.len();
            return self.unclosed(Fault::Indicator, header);
        }
        self.error(Fault::Indicator, header)
    }

    pub(super) fn block_scalar(&mut self, properties: Properties) -> Parsed<Node> {
        let start = self.cursor.at;
        self.cursor.skip_while(|byte| !is_blank(Some(byte)));
        let mut span = Span::new(start, self.cursor.at);
        self.cursor.skip_spaces();
        let header = Header::parse(span.of(self.cursor.text));
        let Some(header) = header.filter(|_| self.cursor.at_line_end()) else {
            return Err(self.text_after_header(span));
        };
        self.cursor.at = self.cursor.line_end();

        let (source, floor) = (self.cursor.text, self.cursor.floor);
        let mut indent = header.indent.map(|extra| floor.max(1) - 1 + extra);
        let (mut lines, mut widest_blank) = (Vec::new(), 0);
        while self.cursor.at < source.len() {
            let line_start = self.cursor.at + 1;
            let line = Span::new(line_start, self.cursor.line_end_from(line_start));
            let spaces = self.cursor.spaces_at(line_start);
            if line_start + spaces == line.end {
                widest_blank = widest_blank.max(spaces);
            } else if spaces < indent.unwrap_or(floor.max(1)) {
                if self.cursor.byte(line_start + spaces) == Some(b'\t') {
                    return Err(self.error(Fault::Tab, line));
                }
                break;
            } else if indent.is_none() && spaces < widest_blank {
                return Err(self.error(Fault::Indentation, line));
            } else {
                indent.get_or_insert(spaces);
                span.end = line.end;
            }
            let content = indent.and_then(|indent| line.of(source).get(indent..));
            lines.push(content.unwrap_or_default());
            self.cursor.at = line.end;
        }
        // The text after the last line break is no line of its own.
        if self.cursor.at == source.len() && lines.last() == Some(&"") {
            lines.pop();
        }
        Ok(self.scalar(properties, header.join(&lines), span, false))
    }
}

/// `|` or `>`, with its chomping and indentation indicators.
pub(in crate::parse::frontmatter) struct Header {
    folds: bool,
    chomping: Option<char>,
    indent: Option<usize>,
}

impl Header {
    pub fn parse(text: &str) -> Option<Self> {
        let mut header = Self {
            folds: text.starts_with('>'),
            chomping: None,
            indent: None,
        };
        for c in text.strip_prefix(['|', '>'])?.chars() {
            match c {
                '+' | '-' if header.chomping.is_none() => header.chomping = Some(c),
                '1'..='9' if header.indent.is_none() => header.indent = Some(c as usize - 48),
                _ => return None,
            }
        }
        Some(header)
    }

    fn join(&self, lines: &[&str]) -> String {
        let (mut text, mut empty_lines) = (String::new(), 0);
        let mut previous: Option<&str> = None;
        for &line in lines {
            if line.is_empty() {
                empty_lines += 1;
                continue;
            }
            let folds = |other: &str| !other.starts_with(BLANKS) && !line.starts_with(BLANKS);
            match previous {
                Some(other) if self.folds && folds(other) && empty_lines == 0 => text.push(' '),
                Some(other) if !(self.folds && folds(other)) => text.push('\n'),
                _ => {}
            }
            text.push_str(&"\n".repeat(std::mem::take(&mut empty_lines)));
            text.push_str(line);
            previous = Some(line);
        }
        let own_break = usize::from(previous.is_some());
        text + &"\n".repeat(match self.chomping {
            Some('-') => 0,
            Some(_) => own_break + empty_lines,
            None => own_break,
        })
    }
}

/// A line break becomes a space, and each empty line a break.
fn folded(source: &str) -> String {
    let mut text = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(at) = rest.find('\n') {
        text.push_str(rest[..at].trim_end_matches(BLANKS));
        rest = fold_break(&rest[at..], &mut text);
    }
    text + rest
}

/// Folds the breaks and blanks that lead `source` onto `text`, and returns what follows them.
fn fold_break<'s>(source: &'s str, text: &mut String) -> &'s str {
    let rest = source.trim_start_matches([' ', '\t', '\n']);
    match source[..source.len() - rest.len()].matches('\n').count() {
        0 | 1 => text.push(' '),
        breaks => text.push_str(&"\n".repeat(breaks - 1)),
    }
    rest
}

/// Decodes the first `length` bytes of a double-quoted scalar, or returns its bad escape.
fn unescaped(source: &str, length: usize) -> Result<String, Span> {
    let mut text = String::with_capacity(length);
    let mut at = 0;
    while at < length {
        let Some(run) = source[at..length].find(['\\', '\n']) else {
            text.push_str(&source[at..length]);
            break;
        };
        let (literal, rest) = source[at..].split_at(run);
        let rest = if rest.starts_with('\n') {
            text.push_str(literal.trim_end_matches(BLANKS));
            fold_break(rest, &mut text)
        } else {
            text.push_str(literal);
            let bad = Span::new(at + run, source.ceil_char_boundary(at + run + 2));
            escape(&rest[1..], &mut text).ok_or(bad)?
        };
        at = source.len() - rest.len();
    }
    Ok(text)
}

/// Decodes the escape whose backslash stood before `source`, and returns what follows it.
fn escape<'s>(source: &'s str, text: &mut String) -> Option<&'s str> {
    let mut chars = source.chars();
    let letter = chars.next()?;
    let rest = chars.as_str();
    let digits = match letter {
        '\n' => return Some(rest.trim_start_matches(BLANKS)),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        _ => {
            let index = "0abefnrtvN_LP \"/\\\t".find(letter)?;
            let meanings = "\0\x07\x08\x1b\x0c\n\r\t\x0b\u{85}\u{A0}\u{2028}\u{2029} \"/\\\t";
            text.extend(meanings.chars().nth(index));
            return Some(rest);
        }
    };
    let (mut code, mut rest) = hexadecimal(rest, digits).filter(|&(code, _)| code <= 0x10_FFFF)?;
    if (0xD800..0xDC00).contains(&code)
        && let Some((low @ 0xDC00..0xE000, after)) =
            rest.strip_prefix("\\u").and_then(|low| hexadecimal(low, 4))
    {
        (code, rest) = (0x1_0000 + ((code - 0xD800) << 10) + (low - 0xDC00), after);
    }
    text.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
    Some(rest)
}

fn hexadecimal(source: &str, digits: usize) -> Option<(u32, &str)> {
    let (number, rest) = source.split_at_checked(digits)?;
    let add = |sum: u32, c: char| Some(sum * 16 + c.to_digit(16)?);
    Some((number.chars().try_fold(0, add)?, rest))
}

/// What a plain scalar is, unless it is a string.
fn typed(text: &str) -> Option<Value> {
    Some(match text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => Value::Bool(true),
        "false" | "False" | "FALSE" => Value::Bool(false),
        ".nan" | ".NaN" | ".NAN" => Value::Number(f64::NAN),
        _ => Value::Number(integer(text).or_else(|| float(text))?),
    })
}

fn integer(text: &str) -> Option<f64> {
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        _ if text.contains(['.', 'e', 'E']) => return None,
        _ => return float(text),
    };
    let add = |sum: f64, c: char| Some(sum * f64::from(radix) + f64::from(c.to_digit(radix)?));
    digits
        .chars()
        .try_fold(0.0, add)
        .filter(|_| !digits.is_empty())
}

fn float(text: &str) -> Option<f64> {
    match text.strip_prefix(['-', '+']).unwrap_or(text) {
        ".inf" | ".Inf" | ".INF" if text.starts_with('-') => Some(f64::NEG_INFINITY),
        ".inf" | ".Inf" | ".INF" => Some(f64::INFINITY),
        // Rust would also take `inf` and `nan`.
        digits if digits.starts_with(|c: char| c == '.' || c.is_ascii_digit()) => text.parse().ok(),
        _ => None,
    }
}
