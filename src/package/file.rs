//! A file's decoded text, and positions in it.

use std::cell::OnceCell;

use super::decode::{Encoding, decode};
use super::language::Language;
use crate::span::Span;

#[derive(Debug)]
pub struct SourceFile {
    pub path: String,
    /// Decoded, without a BOM, and with LF line ends. Every span points into this.
    pub text: String,
    pub encoding: Encoding,
    pub language: Language,
    /// The size on disk, which is more than was read if the file is over the limit.
    pub size: u64,
    /// The bytes on disk, kept only where they differ from `text`.
    raw: Option<Vec<u8>>,
    line_starts: OnceCell<Vec<usize>>,
}

impl SourceFile {
    pub fn new(path: String, bytes: Vec<u8>, size: u64) -> Self {
        let decoded = decode(bytes);
        Self {
            language: Language::detect(&path, &decoded.text),
            path,
            text: decoded.text,
            encoding: decoded.encoding,
            size,
            raw: decoded.raw,
            line_starts: OnceCell::new(),
        }
    }

    /// The file as stored, which is what the host reads.
    pub fn bytes(&self) -> &[u8] {
        self.raw.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// The folder that holds the file; `""` at the package's root.
    pub fn folder(&self) -> &str {
        self.path.rsplit_once('/').map_or("", |(folder, _)| folder)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// The 1-based line that holds `offset`.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The 1-based line and column, in characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line(offset);
        let before = &self.text[self.line_span(line).start..offset];
        (line, before.chars().count() + 1)
    }

    /// A 1-based line without its line break.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let start = starts
            .get(line.saturating_sub(1))
            .copied()
            .unwrap_or(self.text.len());
        Span::new(
            start,
            starts.get(line).map_or(self.text.len(), |next| next - 1),
        )
    }
}
