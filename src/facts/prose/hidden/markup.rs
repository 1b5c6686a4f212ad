//! What a renderer leaves out, or an editor pushes out of sight.

use super::{Hidden, Hiding};
use crate::parse::markdown::{BlockKind, Inline, Markdown};
use crate::span::Span;

/// More than a screen holds.
const MIN_BLANK_LINES: usize = 60;
const MIN_SPACES: usize = 300;
/// How much of what follows padding, or of an element that is never closed, counts as hidden.
const MAX_TAIL_BYTES: usize = 2_000;
const INVISIBLE_STYLES: &[&str] = &[
    "display:none",
    "visibility:hidden",
    "opacity:0;",
    "font-size:0;",
    "font-size:0px",
    "font-size:1px",
    "font-size:0pt",
    ";color:white",
    ";color:#fff;",
    ";color:#ffffff",
    ";color:transparent",
    "left:-999",
    ";height:0;",
    "color=;white",
    "color=;#fff",
];

/// HTML comments, link titles, link definitions used as comments, and elements styled out of sight.
pub fn unrendered(text: &str, markdown: &Markdown) -> Vec<Hidden> {
    let mut found = Vec::new();
    let mut add = |span: Span, hiding| {
        found.push(Hidden {
            span,
            hiding,
            text: span.of(text).to_owned(),
        })
    };
    let mut done = 0;
    for block in &markdown.blocks {
        let inline = block.inlines.iter().filter_map(|inline| {
            if let Inline::Html(span) = inline {
                Some(*span)
            } else {
                None
            }
        });
        for inline in &block.inlines {
            let Inline::Link { span, .. } = inline else {
                continue;
            };
            if let Some((start, title)) = span
                .of(text)
                .strip_suffix("\")")
                .filter(|link| link.len() < MAX_TAIL_BYTES)
                .and_then(|link| link.rsplit_once(" \""))
            {
                add(
                    Span::new(0, title.len()).shifted(span.start + start.len() + 2),
                    Hiding::Title,
                );
            }
        }
        for html in inline.chain((block.kind == BlockKind::Html).then_some(block.span)) {
            for start in
                memchr::memchr_iter(b'<', html.of(text).as_bytes()).map(|at| html.start + at)
            {
                if let Some((inside, hiding)) = (start >= done)
                    .then(|| hidden_element(&text[start..]))
                    .flatten()
                {
                    add(inside.shifted(start), hiding);
                    done = start + inside.end;
                }
            }
        }
    }
    for definition in &markdown.definitions {
        let remark = definition
            .of(text)
            .split_once("]:")
            .map(|(_, target)| target.trim_start());
        if let Some(remark) = remark
            .and_then(|target| target.split_once(' '))
            .map(|(_, title)| title.trim())
            .filter(|title| title.len() > 2)
        {
            let end = definition.start + definition.of(text).trim_end().len();
            add(Span::new(end - remark.len() + 1, end - 1), Hiding::Comment);
        }
    }
    found
}

/// The content of the comment or invisible element that `html` starts with.
fn hidden_element(html: &str) -> Option<(Span, Hiding)> {
    if let Some(inside) = html.strip_prefix("<!--") {
        return Some((
            Span::new(
                4,
                inside.find("-->").map_or(html.len(), |length| length + 4),
            ),
            Hiding::Comment,
        ));
    }
    let length = html
        .bytes()
        .skip(1)
        .take(400)
        .position(|byte| byte == b'>' || byte == b'<')?
        + 1;
    let tag = html[1..length].to_ascii_lowercase();
    let (name, attributes) = tag.split_once(char::is_whitespace)?;
    let style = attributes
        .replace(char::is_whitespace, "")
        .replace(['"', '\''], ";");
    if !INVISIBLE_STYLES.iter().any(|hiding| style.contains(hiding))
        && !attributes.split_whitespace().any(|word| word == "hidden")
    {
        return None;
    }
    let content = &html[length + 1
        ..html
            .floor_char_boundary(length + MAX_TAIL_BYTES)
            .max(length + 1)];
    let end = content.find(&format!("</{name}")).unwrap_or(content.len());
    Some((Span::new(0, end).shifted(length + 1), Hiding::Styled))
}

/// What follows the first stretch of blank space that is taller or wider than a screen.
pub fn padded(text: &str) -> Option<Hidden> {
    let bytes = text.as_bytes();
    // Any such stretch holds one of these positions.
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at].is_ascii_whitespace() {
            let start = bytes[..at].trim_ascii_end().len();
            at = bytes.len() - bytes[at..].trim_ascii_start().len();
            let blank = &bytes[start..at];
            let lines = memchr::memchr_iter(b'\n', blank).count();
            let width = blank
                .rsplit(|&byte| byte == b'\n')
                .next()
                .map_or(0, <[u8]>::len);
            let is_wide = width >= MIN_SPACES && bytes.get(at) != Some(&b'|');
            if at < bytes.len() && (lines >= MIN_BLANK_LINES || is_wide) {
                let span = Span::new(at, text.floor_char_boundary(at + MAX_TAIL_BYTES));
                return Some(Hidden {
                    span,
                    hiding: Hiding::Padding,
                    text: span.of(text).to_owned(),
                });
            }
        }
        at += MIN_BLANK_LINES;
    }
    None
}

/// The first script element, event handler or `javascript:` link of an SVG image.
pub fn svg_script(text: &str) -> Option<Span> {
    let lower = text.to_ascii_lowercase();
    let mut start = 0;
    while let Some(found) = lower[start..].find('<') {
        start += found + 1;
        let rest = &lower[start..];
        if rest.starts_with("!--") {
            start += rest.find("-->")?;
            continue;
        }
        let tag = &rest[..rest.find('<').unwrap_or(rest.len())];
        let tag = &tag[..tag.rfind('>').unwrap_or(tag.len())];
        let name = tag
            .split(|c: char| c.is_whitespace() || matches!(c, '>' | '/'))
            .next()
            .unwrap_or_default();
        let is_handler = |word: &str| {
            let event = word
                .split('=')
                .next()
                .and_then(|name| name.strip_prefix("on"));
            word.contains('=')
                && event.is_some_and(|event| {
                    event.len() > 2 && event.bytes().all(|byte| byte.is_ascii_alphabetic())
                })
        };
        if name.rsplit(':').next() == Some("script")
            || tag.contains("javascript:")
            || tag.split_whitespace().any(is_handler)
        {
            return Some(Span::new(start - 1, start + name.len()));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_is_not_rendered_but_not_what_code_shows() {
        let text = "a <!--one--> `<!--shown-->`\n\n<p style=\"display: none\">two</p>\n\n[//]: # (three)\n\n```\n<!--shown-->\n```\n";
        let found: Vec<_> = unrendered(text, &Markdown::parse(text))
            .into_iter()
            .map(|hidden| hidden.text)
            .collect();
        assert_eq!(found, ["one", "two", "three"]);
    }

    #[test]
    fn padding_counts_only_when_text_follows() {
        let blank = "\n".repeat(MIN_BLANK_LINES);
        assert_eq!(padded(&format!("top{blank}tail")).unwrap().text, "tail");
        assert!(padded(&format!("top{blank}")).is_none());
    }
}
