//! Python's strings, and the expressions in f-strings.

use super::Python;
use super::tokens::{quote_length, tokenize};
use crate::parse::outline::reader::{Class, Reader, is_name_byte, run_length};
use crate::span::Span;

impl Reader<'_, Python> {
    pub(super) fn strings(&mut self) -> Option<()> {
        let start = self.start();
        self.node("string", Self::string)?;
        if self.token().class != Class::String {
            return Some(());
        }
        while self.token().class == Class::String {
            self.node("string", Self::string)?;
        }
        self.close("concatenated_string", start)
    }

    fn string(&mut self) -> Option<()> {
        let token = self.token();
        let (prefix, quoted) = token
            .text
            .split_at(run_length(token.text.as_bytes(), is_name_byte));
        let (start, quote) = (token.start as usize, quote_length(quoted.as_bytes()));
        let (mut at, end) = (
            start + prefix.len() + quote,
            start + token.text.len() - quote,
        );
        self.leaf_at("string_start", Span::new(start, at));
        let text = &self.outline.text.as_bytes()[..end];
        while prefix.contains(['f', 'F'])
            && let Some(found) = memchr::memchr(b'{', text.get(at..)?)
        {
            at += found;
            at = match text.get(at + 1) {
                Some(b'{') => at + 2,
                _ => self.interpolation(at, text)?,
            };
        }
        self.leaf_at("string_end", Span::new(end, end + quote));
        self.at += 1;
        Some(())
    }

    /// Reads the `{…}` at `start`, and gives its end.
    fn interpolation(&mut self, start: usize, text: &[u8]) -> Option<usize> {
        let code_end = code_end(text, start + 1)?;
        let mut end = code_end;
        let mut depth = 1;
        while depth > 0 {
            // A call in the format itself is left to tree-sitter.
            depth += match text.get(end).filter(|&&byte| byte != b'(')? {
                b'{' => 1,
                b'}' => -1,
                _ => 0,
            };
            end += 1;
        }
        let inner = tokenize(self.outline.text.get(..code_end)?, start + 1)?;
        let outer = (
            std::mem::replace(&mut self.tokens, inner),
            std::mem::take(&mut self.at),
        );
        let first = self.outline.orphans.len();
        self.field("expression", Self::expressions)?;
        self.eat("=");
        (self.at + 2 == self.tokens.len()).then_some(())?;
        (self.tokens, self.at) = outer;
        self.outline
            .add("interpolation", Span::new(start, end), first);
        Some(end)
    }
}

/// Where an interpolation's conversion, format or closing brace begins.
fn code_end(text: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0;
    loop {
        match *text.get(at)? {
            quote @ (b'"' | b'\'') => at += 1 + memchr::memchr(quote, &text[at + 1..])?,
            b'!' if text.get(at + 1) == Some(&b'=') => {}
            b'}' | b':' | b'!' if depth == 0 => return Some(at),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'#' => return None,
            _ => {}
        }
        at += 1;
    }
}
