//! Edits to a JSON file that keep its layout and comments.

use crate::host::plugin::Document;
use crate::model::Edit;
use crate::package::SourceFile;
use crate::parse::Node;
use crate::span::Span;

pub fn replace(file: &str, span: Span, text: impl Into<String>) -> Vec<Edit> {
    vec![Edit::Replace {
        file: file.to_owned(),
        span,
        text: text.into(),
    }]
}

pub fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Adds `key` with `value` at the end of an object.
pub fn add_member(file: &SourceFile, object: &Node, key: &str, value: &str) -> Option<Vec<Edit>> {
    let last = object
        .as_object()?
        .last()
        .map(|last| Span::new(last.key_span.start, last.node.span.end));
    Some(append(
        file,
        object,
        last,
        &[format!("{}: {value}", string(key))],
    ))
}

/// Adds names to the list at `path`, making whatever is missing on the way there.
pub fn add_names(document: &Document, path: &[&str], names: &[&str]) -> Option<Vec<Edit>> {
    let items: Vec<_> = names.iter().map(|name| string(name)).collect();
    let (node, rest) = deepest(&document.root, path);
    if rest.is_empty() {
        let last = node.as_array()?.last().map(|last| last.span);
        return Some(append(&document.file, node, last, &items));
    }
    add_value(document, path, &format!("[{}]", items.join(", ")))
}

/// Sets a value at `path`, where there is none yet.
pub fn add_value(document: &Document, path: &[&str], value: &str) -> Option<Vec<Edit>> {
    let (node, rest) = deepest(&document.root, path);
    let (key, inner) = rest.split_first()?;
    let nest = |value, key: &&str| format!("{{ {}: {value} }}", string(key));
    add_member(
        &document.file,
        node,
        key,
        &inner.iter().rev().fold(value.to_owned(), nest),
    )
}

/// The last node on `path` that exists, and the steps after it.
fn deepest<'n, 'p>(mut node: &'n Node, mut path: &'p [&'p str]) -> (&'n Node, &'p [&'p str]) {
    while let Some(inner) = path.first().and_then(|key| node.get(key)) {
        (node, path) = (inner, &path[1..]);
    }
    (node, path)
}

/// Each edit covers the closing bracket, so that two for one container never apply together.
fn append(file: &SourceFile, container: &Node, last: Option<Span>, items: &[String]) -> Vec<Edit> {
    let (text, whole) = (&file.text, container.span);
    let Some(last) = last else {
        let (open, rest) = whole.of(text).split_at(1);
        return replace(
            &file.path,
            whole,
            format!("{open}{}{rest}", items.join(", ")),
        );
    };
    let lead = Span::new(file.line_span(file.line(last.start)).start, last.start).of(text);
    let gap = if lead.trim().is_empty() {
        format!("\n{lead}")
    } else {
        " ".to_owned()
    };
    let added = format!("{gap}{}", items.join(&format!(",{gap}")));
    let tail_span = Span::new(last.end, whole.end);
    let tail = tail_span.of(text);
    // A comment on the last item's line stays with that item.
    let new = match tail.split_once('\n') {
        Some((comment, rest))
            if comment.contains("//")
                && !comment.contains("/*")
                && gap != " "
                && !rest.trim_start().starts_with(',') =>
        {
            let comma = if comment.trim_start().starts_with(',') {
                ""
            } else {
                ","
            };
            format!("{comma}{comment}{added}\n{rest}")
        }
        _ => format!(",{added}{tail}"),
    };
    replace(&file.path, tail_span, new)
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::parse::json::{self, Dialect};

    fn with_tool(text: &str) -> String {
        let file = Rc::new(SourceFile::new("m.json".into(), text.into(), 0));
        let document = Document {
            root: json::parse(text, Dialect::Json5).unwrap(),
            file,
        };
        let edits = add_names(&document, &["contracts", "tools"], &["new"]).unwrap();
        let [
            Edit::Replace {
                span, text: new, ..
            },
        ] = &edits[..]
        else {
            panic!("{edits:?}")
        };
        format!("{}{new}{}", &text[..span.start], &text[span.end..])
    }

    #[test]
    fn follows_the_layout_that_is_there() {
        assert_eq!(
            with_tool("{contracts: {}}"),
            r#"{contracts: {"tools": ["new"]}}"#
        );
        assert_eq!(
            with_tool("{contracts: {tools: ['a',]}}"),
            r#"{contracts: {tools: ['a', "new",]}}"#
        );
        assert_eq!(
            with_tool("{\n\tid: 'a' // why\n}"),
            "{\n\tid: 'a', // why\n\t\"contracts\": { \"tools\": [\"new\"] }\n}"
        );
    }
}
