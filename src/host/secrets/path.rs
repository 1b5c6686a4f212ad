//! Config paths such as `skills.entries["my.notes"].apiKey`.

use crate::parse::frontmatter::javascript::{is_space, quoted, trim};
use crate::parse::json::{self, Dialect};

pub const PROTOTYPE_KEYS: [&str; 3] = ["__proto__", "prototype", "constructor"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathError {
    EmptySegment,
    TrailingBackslash,
    UnclosedBracket,
    BadQuotedSegment,
    TextAfterBracket,
}

pub fn parse(path: &str) -> Result<Vec<String>, PathError> {
    let mut rest = trim(path);
    let mut segments = Vec::new();
    // Only the path's first segment may be a bracket with no name before it.
    let mut needs_name = !rest.starts_with('[');
    loop {
        if needs_name {
            segments.push(name(&mut rest)?);
        }
        let mut chars = rest.chars();
        let separator = chars.next();
        rest = chars.as_str();
        match separator {
            None => return Ok(segments),
            Some('.') => {}
            Some('[') => segments.push(bracket(&mut rest)?),
            Some(_) => return Err(PathError::TextAfterBracket),
        }
        needs_name = separator == Some('.');
    }
}

/// Takes the text up to the next unescaped `.` or `[`.
fn name(rest: &mut &str) -> Result<String, PathError> {
    let (mut name, mut chars) = (String::new(), rest.chars());
    while !chars.as_str().starts_with(['.', '[']) {
        match chars.next() {
            Some('\\') => name.push(chars.next().ok_or(PathError::TrailingBackslash)?),
            Some(c) => name.push(c),
            None => break,
        }
    }
    *rest = chars.as_str();
    non_blank(&name)
}

fn non_blank(segment: &str) -> Result<String, PathError> {
    match trim(segment) {
        "" => Err(PathError::EmptySegment),
        segment => Ok(segment.to_owned()),
    }
}

/// Takes what follows a `[`, and its `]`.
fn bracket(rest: &mut &str) -> Result<String, PathError> {
    let inside = rest.trim_start_matches(is_space);
    let literal = &inside[..quoted_length(inside).ok_or(PathError::UnclosedBracket)?];
    let (unquoted, after) = inside[literal.len()..]
        .split_once(']')
        .ok_or(PathError::UnclosedBracket)?;
    *rest = after;
    if literal.is_empty() {
        return non_blank(unquoted);
    }
    // The host reads a JSON5 string here, but one without raw control characters.
    let one_line = literal
        .replace("\\\r\n", "")
        .replace("\\\n", "")
        .replace("\\\r", "");
    let node = json::parse(literal, Dialect::Json5).ok();
    let segment = node.as_ref().and_then(|node| node.as_str());
    segment
        .filter(|segment| {
            !trim(segment).is_empty()
                && trim(unquoted).is_empty()
                && !one_line.contains(|c| c < ' ')
        })
        .map(str::to_owned)
        .ok_or(PathError::BadQuotedSegment)
}

/// The length of the quoted string that `text` starts with: 0 for none, nothing if it never ends.
fn quoted_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices();
    let Some((_, quote @ ('"' | '\''))) = chars.next() else {
        return Some(0);
    };
    loop {
        match chars.next()? {
            (at, c) if c == quote => return Some(at + 1),
            (_, '\\') => drop(chars.next()),
            _ => {}
        }
    }
}

/// The path that parses back into these segments.
pub fn dotted(segments: &[impl AsRef<str>]) -> String {
    segments
        .iter()
        .map(AsRef::as_ref)
        .fold(String::new(), |path, segment| {
            if segment.is_empty() || segment.contains(['.', '[', '\\']) || trim(segment) != segment
            {
                format!("{path}[{}]", quoted(segment))
            } else if path.is_empty() {
                segment.to_owned()
            } else {
                path + "." + segment
            }
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_way_to_name_a_segment() {
        for path in [
            r#"a["b.c"].0"#,
            r"a. b\.c [0]",
            r"[a][ 'b\x2ec' ]['0']",
            " a[b.c].0 ",
        ] {
            assert_eq!(parse(path).unwrap(), ["a", "b.c", "0"], "{path}");
        }
        assert_eq!(dotted(&["a", "b.c", "0"]), r#"a["b.c"].0"#);
    }

    #[test]
    fn names_what_is_malformed() {
        use PathError::*;
        for (path, error) in [
            ("a..b", EmptySegment),
            ("a.[b]", EmptySegment),
            ("a[b].", EmptySegment),
            ("a[ ]", EmptySegment),
            ("a\\", TrailingBackslash),
            ("a['b]", UnclosedBracket),
            ("a[' ']", BadQuotedSegment),
            ("a['b'c]", BadQuotedSegment),
            ("a['\t.']", BadQuotedSegment),
            ("a[b] .c", TextAfterBracket),
        ] {
            assert_eq!(parse(path), Err(error), "{path}");
        }
    }
}
