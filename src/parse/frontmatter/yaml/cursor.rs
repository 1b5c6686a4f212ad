//! A position in the frontmatter, and the shape of its line.

use crate::span::Span;

pub(super) struct Cursor<'t> {
    /// The file up to the end of the frontmatter.
    pub text: &'t str,
    pub at: usize,
    /// The least indentation at which a line still continues the current value.
    pub floor: usize,
    /// The spaces that lead the line last entered.
    pub indent: usize,
    line_start: usize,
    content_start: usize,
}

pub(super) fn is_blank(byte: Option<u8>) -> bool {
    matches!(byte, None | Some(b' ' | b'\t' | b'\n'))
}

pub(super) fn is_flow_mark(byte: Option<u8>) -> bool {
    matches!(byte, Some(b',' | b'[' | b']' | b'{' | b'}'))
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t str, block: Span) -> Self {
        let text = &text[..block.end];
        let has_mark = block.of(text).starts_with('\u{FEFF}');
        let mut cursor = Self {
            text,
            at: block.start + if has_mark { '\u{FEFF}'.len_utf8() } else { 0 },
            floor: 0,
            indent: 0,
            line_start: 0,
            content_start: 0,
        };
        cursor.enter_line(false);
        cursor
    }

    pub fn byte(&self, offset: usize) -> Option<u8> {
        self.text.as_bytes().get(offset).copied()
    }

    pub fn peek(&self) -> Option<u8> {
        self.byte(self.at)
    }

    pub fn line_end(&self) -> usize {
        self.line_end_from(self.at)
    }

    pub fn line_end_from(&self, offset: usize) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[offset..])
            .map_or(self.text.len(), |length| offset + length)
    }

    pub fn spaces_at(&self, offset: usize) -> usize {
        let rest = self.text.as_bytes()[offset..].iter();
        rest.take_while(|&&byte| byte == b' ').count()
    }

    pub fn column(&self) -> usize {
        self.at - self.line_start
    }

    pub fn starts_line(&self) -> bool {
        self.at == self.content_start
    }

    /// Whether a tab stands in the blanks just before the cursor.
    pub fn follows_tab(&self) -> bool {
        let before = &self.text[..self.at];
        before.trim_end_matches(' ').ends_with('\t')
    }

    /// `-`, `?` or `:` with a blank after it.
    pub fn at_indicator(&self, indicator: u8) -> bool {
        self.peek() == Some(indicator) && is_blank(self.byte(self.at + 1))
    }

    pub fn is_document_mark(&self, line_start: usize) -> bool {
        let rest = &self.text[line_start..];
        (rest.starts_with("---") || rest.starts_with("...")) && is_blank(self.byte(line_start + 3))
    }

    pub fn at_document_end(&self) -> bool {
        self.peek().is_none() || self.column() == 0 && self.is_document_mark(self.at)
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n')) || self.at_comment()
    }

    fn at_comment(&self) -> bool {
        self.peek() == Some(b'#') && (self.starts_line() || is_blank(self.byte(self.at - 1)))
    }

    pub fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&wanted) {
            self.at += 1;
        }
    }

    pub fn skip_spaces(&mut self) {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t'));
    }

    /// Moves past blanks, comments and line breaks.
    pub fn skip_to_content(&mut self, in_flow: bool) {
        loop {
            self.skip_spaces();
            if self.at_comment() {
                self.at = self.line_end();
            }
            if self.peek() != Some(b'\n') {
                return;
            }
            self.at += 1;
            self.enter_line(in_flow);
        }
    }

    fn enter_line(&mut self, in_flow: bool) {
        self.line_start = self.at;
        self.indent = self.spaces_at(self.at);
        self.at += self.indent;
        // As in the host, even a shallow `#comment` lowers the floor, while `# comment` does not.
        if !in_flow && !is_blank(self.byte(self.at + 1)) {
            self.floor = self.floor.min(self.indent);
        }
        self.skip_spaces();
        self.content_start = self.at;
    }

    /// Whether the line at `start` is empty, or deep enough to go on with a scalar.
    pub fn continues_scalar(&self, start: usize) -> bool {
        if self.floor == 0 {
            return !self.is_document_mark(start);
        }
        let indent = self.spaces_at(start);
        indent >= self.floor || self.byte(start + indent) == Some(b'\n')
    }
}
