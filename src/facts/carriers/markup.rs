//! Scripts and event handlers in HTML and SVG.

use std::rc::Rc;

use super::prefilter;
use crate::facts::fact::Setting;
use crate::facts::flow::{Machine, Place, Unit};
use crate::facts::tags::{Tag, Tags};
use crate::package::{Language, SourceFile};
use crate::span::Span;

const HANDLERS: [&str; 4] = [" onload=", " onerror=", " onbegin=", " onmouseover="];
const ENTITIES: [(&str, &str); 5] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&apos;", "'"),
    ("&amp;", "&"),
];

pub fn scripts(machine: &mut Machine, file: &Rc<SourceFile>) {
    scripts_in(machine, file, Span::new(0, file.text.len()));
}

pub fn scripts_in(machine: &mut Machine, file: &Rc<SourceFile>, span: Span) {
    let lower = span.of(&file.text).to_ascii_lowercase();
    let until = |start: usize, closer: &str| {
        Span::new(
            start,
            lower[start..]
                .find(closer)
                .map_or(lower.len(), |length| start + length),
        )
    };
    let mut from = 0;
    while let Some(open) = lower[from..].find("<script") {
        let tag = until(from + open, ">");
        let body = until((tag.end + 1).min(lower.len()), "</script");
        from = body.end;
        if !tag.of(&lower).contains("json") {
            script(machine, file, body.shifted(span.start));
        }
    }
    for handler in HANDLERS {
        let mut from = 0;
        while let Some(start) = lower[from..]
            .find(handler)
            .map(|at| from + at + handler.len())
        {
            from = start;
            if let Some(quote) = lower
                .get(start..start + 1)
                .filter(|quote| matches!(*quote, "\"" | "'"))
            {
                let body = until(start + 1, quote);
                from = body.end;
                script(machine, file, body.shifted(span.start));
            }
        }
    }
}

fn script(machine: &mut Machine, file: &Rc<SourceFile>, span: Span) {
    // Each replacement is padded to its old length, which keeps every offset.
    let padded = |code: String, (old, new): (&str, &str)| {
        code.replace(old, &format!("{new:>width$}", width = old.len()))
    };
    let is_image = file.language == Language::Svg;
    let markup = ENTITIES
        .into_iter()
        .chain([("<![CDATA[", ""), ("]]>", "")])
        .filter(|_| is_image);
    let code = markup.fold(span.of(&file.text).to_owned(), padded);
    if prefilter::sample_may_matter(&code, Language::JavaScript) {
        let tags = Tags::from(Tag::Sample).with_if(is_image, Tag::InImage);
        machine.snippet(
            Unit::new(file, Language::JavaScript, Setting::Script)
                .at(Place::Verbatim(span.start))
                .tagged(tags),
            &code,
        );
    }
}
