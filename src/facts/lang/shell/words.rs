//! One word of a command line: its quotes and expansions.

use super::{Reader, is_name_byte};
use crate::facts::fact::HOLE;
use crate::facts::ir::{Expr, Kind};
use crate::facts::lang::escapes::literal;

impl Reader<'_> {
    /// The length of `<like this>`, which documents write for a value of the reader's.
    pub(super) fn placeholder_length(&self) -> Option<usize> {
        let inside = self.rest().strip_prefix('<')?;
        let is_plain =
            |byte: u8| is_name_byte(byte) || b" -./|,:@".contains(&byte) || !byte.is_ascii();
        let length = inside.bytes().take(60).position(|byte| !is_plain(byte))?;
        let (name, after) = inside.split_at_checked(length)?;
        let is_redirect =
            name.ends_with(' ') || name.starts_with([' ', '/']) || name.contains(" |");
        (after.starts_with('>') && !name.is_empty() && !is_redirect).then_some(length + 2)
    }

    pub(super) fn word(&mut self) -> Option<Expr> {
        let (start, mut parts) = (self.at, Vec::new());
        while let Some(byte) = self.peek() {
            let part_start = self.at;
            match byte {
                b'<' if let Some(length) = self.placeholder_length() => {
                    self.at += length;
                    parts.push(Expr::text(
                        HOLE.encode_utf8(&mut [0; 4]),
                        self.since(part_start),
                    ));
                }
                b'<' | b'>' if self.eat("<(") || self.eat(">(") => {
                    let inner = self.nested(|reader| reader.list(")"));
                    let span = self.since(part_start);
                    parts.push(Expr::name("<()", span).call(vec![inner], span));
                }
                b' ' | b'\t' | b'\n' | b'|' | b'&' | b'<' | b'>' | b'(' | b')' => break,
                b';' if !self.is_batch => break,
                b'$' if self.rest().starts_with("${IFS}") => break,
                b'`' if self.in_backticks => break,
                b'"' => {
                    self.at += 1;
                    self.quoted(b'"', &mut parts);
                }
                b'\'' if !self.is_batch => {
                    self.at += 1;
                    let text = self.take_while(|byte| byte != b'\'');
                    self.eat("'");
                    parts.push(Expr::text(text, self.since(part_start)));
                }
                b'$' if !self.is_batch && self.eat("$'") => {
                    let text = self.take_while(|byte| byte != b'\'');
                    self.eat("'");
                    parts.push(literal(text, self.since(part_start)));
                }
                _ if byte == if self.is_batch { b'^' } else { b'\\' } => {
                    self.at += 1;
                    let escaped = self.take_char().trim_matches('\n');
                    parts.push(Expr::text(escaped, self.since(part_start)));
                }
                _ => parts.push(self.expansion().unwrap_or_else(|| {
                    self.take_char();
                    self.take_while(|byte| !b" \t\n|&<>();`\"'$\\%^!".contains(&byte));
                    Expr::text(&self.text[part_start..self.at], self.since(part_start))
                })),
            }
        }
        (self.at > start).then(|| Expr::concat(parts, self.since(start)))
    }

    /// Text in which only expansions are special, up to and over `closer`.
    pub(super) fn quoted(&mut self, closer: u8, parts: &mut Vec<Expr>) {
        while let Some(byte) = self.peek() {
            let start = self.at;
            if byte == closer && closer != 0 {
                self.at += 1;
                return;
            }
            if let Some(expansion) = self.expansion() {
                parts.push(expansion);
                continue;
            }
            let escapes = byte == b'\\'
                && !self.is_batch
                && matches!(
                    self.rest().as_bytes().get(1),
                    Some(b'$' | b'`' | b'"' | b'\\' | b'\n')
                );
            self.at += usize::from(escapes);
            let from = self.at;
            self.take_char();
            self.take_while(|byte| byte != closer && !b"$`\\%!".contains(&byte));
            parts.push(Expr::text(&self.text[from..self.at], self.since(start)));
        }
    }

    pub(super) fn variable_name(&self, name: &str) -> String {
        if self.is_batch {
            name.to_ascii_uppercase()
        } else {
            name.to_owned()
        }
    }

    fn variable(&self, name: &str, default: Option<Expr>, start: usize) -> Expr {
        Kind::Variable {
            name: self.variable_name(name).into(),
            default: default.map(Box::new),
        }
        .at(self.since(start))
    }

    pub(super) fn expansion(&mut self) -> Option<Expr> {
        let start = self.at;
        let found = match (self.is_batch, self.peek()?) {
            (true, b'%' | b'!') => {
                let mark = self.take_char();
                let name = self.take_while(is_name_byte);
                (!name.is_empty() && self.eat(mark)).then(|| self.variable(name, None, start))
            }
            (false, b'`') if !self.in_backticks => {
                (self.at, self.in_backticks) = (self.at + 1, true);
                let inner = self.nested(|reader| reader.list("`"));
                self.in_backticks = false;
                Some(inner)
            }
            (false, b'$') if self.eat("$((") => Some(self.arithmetic(start)),
            (false, b'$') if self.eat("$(") => Some(self.nested(|reader| reader.list(")"))),
            (false, b'$') if self.eat("${") => Some(self.nested(|reader| reader.braced(start))),
            (false, b'$') => {
                self.at += 1;
                let name = match self.peek() {
                    Some(b'0'..=b'9' | b'@' | b'*' | b'?' | b'$' | b'!' | b'#') => self.take_char(),
                    _ => self.take_while(is_name_byte),
                };
                (!name.is_empty()).then(|| self.variable(name, None, start))
            }
            _ => None,
        };
        self.at = if found.is_some() { self.at } else { start };
        found
    }

    /// The inside of `${…}`.
    fn braced(&mut self, start: usize) -> Expr {
        let name = self.take_while(|byte| is_name_byte(byte) || byte == b'@' || byte == b'*');
        let has_default = [":-", ":=", "-"]
            .into_iter()
            .any(|operator| self.eat(operator));
        let mut parts = Vec::new();
        self.quoted(b'}', &mut parts);
        let span = self.since(start);
        match (name, has_default) {
            ("", _) => Kind::Effects(parts).at(span),
            (_, true) if !parts.is_empty() => {
                self.variable(name, Some(Expr::concat(parts, span)), start)
            }
            _ => {
                parts.push(self.variable(name, None, start));
                Kind::Block(parts).at(span)
            }
        }
    }
}
