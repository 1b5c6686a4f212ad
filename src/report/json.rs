//! `json` and `jsonl`, and the JSON that other formats are built on.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use serde::Serialize;

use super::Writer;
use crate::model::{PackageReport, SCHEMA_VERSION, Summary, TOOL};
use crate::text::is_unprintable;

/// Indented JSON and a line end, safe to print: invisible characters are `\u` escapes.
pub fn write_pretty(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    writeln!(out, "{}", nested(value, 0)?)
}

/// The same on one line.
pub fn write_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    writeln!(out, "{}", printable(&serde_json::to_string(value)?))
}

/// Indented JSON for a value that stands `depth` levels down in a document.
pub(super) fn nested(value: &impl Serialize, depth: usize) -> io::Result<String> {
    let line_start = format!("\n{}", "  ".repeat(depth));
    Ok(printable(&serde_json::to_string_pretty(value)?).replace('\n', &line_start))
}

/// Escapes what serde_json leaves raw. Such characters can only be inside strings.
fn printable(json: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| c >= '\x7f' && is_unprintable(c);
    if json.is_ascii() && !json.contains('\x7f') {
        return Cow::Borrowed(json);
    }
    let mut safe = String::with_capacity(json.len());
    for c in json.chars() {
        if is_hidden(c) {
            for unit in c.encode_utf16(&mut [0; 2]) {
                let _ = write!(safe, "\\u{unit:04x}");
            }
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

/// The items of an indented array, written as they come. The caller writes the `[`.
#[derive(Default)]
pub(super) struct Items<const DEPTH: usize> {
    has_any: bool,
}

impl<const DEPTH: usize> Items<DEPTH> {
    pub fn push(&mut self, out: &mut dyn Write, item: &impl Serialize) -> io::Result<()> {
        let comma = if self.has_any { "," } else { "" };
        self.has_any = true;
        let indent = "  ".repeat(DEPTH);
        write!(out, "{comma}\n{indent}{}", nested(item, DEPTH)?)
    }

    pub fn close(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_any {
            write!(out, "\n{}", "  ".repeat(DEPTH - 1))?;
        }
        write!(out, "]")
    }
}

#[derive(Default)]
pub(super) struct Json {
    packages: Items<2>,
}

impl Writer for Json {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{{\n  \"schemaVersion\": {SCHEMA_VERSION},")?;
        write!(out, "  \"tool\": {},\n  \"packages\": [", nested(&TOOL, 1)?)
    }

    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        self.packages.push(out, package)
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        self.packages.close(out)?;
        writeln!(out, ",\n  \"summary\": {}\n}}", nested(summary, 1)?)
    }
}

pub(super) struct Lines;

impl Writer for Lines {
    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        write_line(out, package)
    }

    fn finish(&mut self, _: &mut dyn Write, _: &Summary) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hidden_characters_are_escaped_and_read_back_the_same() {
        let text = "é\u{1b}\u{7f}\u{9b}\u{202e}\u{e0041}";
        let mut out = Vec::new();
        write_line(&mut out, &text).unwrap();
        let expected = "\"é\\u001b\\u007f\\u009b\\u202e\\udb40\\udc41\"\n";
        assert_eq!(String::from_utf8_lossy(&out), expected);
        assert_eq!(serde_json::from_slice::<String>(&out).unwrap(), text);
    }
}
