//! One package of the page: a row of the inventory that unfolds into its findings and reach.

use std::fmt::{Result, Write};

use super::{Prose, Text};
use crate::model::{Finding, PackageReport, Place, Summary, Verdict};
use crate::report::{paths, scorecard, steps, words};
use crate::span::Span;
use crate::text::shorten;

const MAX_VALUE_CHARS: usize = 200;
const MAX_DESCRIPTION_CHARS: usize = 1_200;
const MAX_FILES: usize = 50;

pub(super) fn write(out: &mut String, package: &PackageReport, is_open: bool) -> Result {
    write!(
        out,
        r#"<details class="package" data-tags="{}{}"{}>"#,
        package.verdict.as_str(),
        words::refusal(package).map_or("", |_| " refused"),
        if is_open { " open" } else { "" }
    )?;
    write_row(out, package)?;
    out.push_str(r#"<div class="body">"#);
    if let Some(description) = &package.description {
        let description = shorten(description, MAX_DESCRIPTION_CHARS);
        write!(out, r#"<p class="about">{}</p>"#, Text(&description))?;
    }
    if let Some(flag) = &package.moderation {
        write!(
            out,
            r#"<p class="block">Flagged by the registry: {}</p>"#,
            Text(flag)
        )?;
    }
    if !package.complete {
        write!(out, r#"<p class="warn">{}</p>"#, words::UNREAD)?;
    }
    for finding in words::worst_first(package) {
        write_finding(out, finding)?;
    }
    write_reach(out, package)?;
    write_not_analyzed(out, package)?;
    writeln!(out, "</div></details>")
}

fn write_row(out: &mut String, package: &PackageReport) -> Result {
    let mut counts = Summary::default();
    counts.add(package);
    let name = shorten(package.name.as_deref().unwrap_or_default(), MAX_VALUE_CHARS);
    write!(
        out,
        r#"<summary class="row"><span class="name"><b>{}</b> <small>{} <bdi>{}</bdi> · risk {} · {}</small></span>"#,
        Text(&package.path),
        words::kind(package.kind),
        Text(&name),
        package.risk_score,
        words::finding_counts(&counts)
    )?;
    for (title, mark) in scorecard::TITLES.iter().zip(scorecard::of(package)) {
        let tone = mark.tone.map_or("none", Verdict::as_str);
        let text = Text(&mark.text);
        write!(
            out,
            r#" <span class="mark {tone}" title="{title}">{text}</span>"#
        )?;
    }
    writeln!(out, "</summary>")
}

fn write_finding(out: &mut String, finding: &Finding) -> Result {
    let (severity, rule) = (finding.severity.as_str(), Text(&finding.rule));
    write!(
        out,
        r##"<article class="{severity}" data-rule="{rule}"><h3><b>{severity}</b> <a href="#rule-{rule}">{rule}</a></h3> <p>{}</p>"##,
        Prose(&finding.message)
    )?;
    for (place, label) in steps(finding) {
        write_place(out, place, label)?;
    }
    let (help, sample) = finding.help.split_once('\n').unwrap_or((&finding.help, ""));
    if !help.is_empty() {
        write!(out, r#" <p class="help">{}</p>"#, Prose(help))?;
    }
    if !sample.is_empty() {
        write!(out, "<pre>\n{}</pre>", Text(sample))?;
    }
    writeln!(out, "</article>")
}

fn write_place(out: &mut String, place: &Place, label: Option<&str>) -> Result {
    if place.file == "." {
        return Ok(());
    }
    write!(
        out,
        r#" <p class="place"><code>{}</code> {}</p>"#,
        Text(&paths::with_position(&place.file, place)),
        Prose(label.unwrap_or_default())
    )?;
    let excerpt = place.excerpt.as_ref();
    let Some(excerpt) = excerpt.filter(|excerpt| !excerpt.text.trim().is_empty()) else {
        return Ok(());
    };
    let (text, Span { start, end }) = (&excerpt.text, excerpt.highlight);
    let [before, marked, after] =
        [0..start, start..end, end..text.len()].map(|range| Text(Span::from(range).of(text)));
    write!(out, "<pre>\n{before}<mark>{marked}</mark>{after}</pre>")
}

fn write_reach(out: &mut String, package: &PackageReport) -> Result {
    let groups = words::reach(package);
    if groups.is_empty() {
        return write!(
            out,
            "<h3>Reaches</h3><p><small>{}</small></p>",
            words::REACHES_NOTHING
        );
    }
    let mut all = groups.iter().flat_map(|(_, items)| items);
    let legend = match all.all(|item| item.declared) {
        true => "",
        false => " <small>* not declared</small>",
    };
    write!(out, "<h3>Reaches{legend}</h3><dl>")?;
    for (group, items) in groups {
        write!(out, " <dt>{group}</dt><dd>")?;
        for item in items {
            write!(
                out,
                r#" <code{} title="{}:{}">{}</code>"#,
                if item.declared {
                    ""
                } else {
                    r#" class="undeclared""#
                },
                Text(&item.file),
                item.line,
                Text(&shorten(&item.value, MAX_VALUE_CHARS))
            )?;
        }
        out.push_str("</dd>");
    }
    writeln!(out, "</dl>")
}

fn write_not_analyzed(out: &mut String, package: &PackageReport) -> Result {
    if package.not_analyzed.is_empty() {
        return Ok(());
    }
    out.push_str("<h3>Not analysed</h3><dl>");
    for (reason, files) in words::not_analyzed(package) {
        let files = files
            .iter()
            .map(|file| format!("<code>{}</code>", Text(file)));
        let files = words::listed(files, MAX_FILES);
        write!(out, " <dt>{}</dt> <dd>{files}</dd>", Text(reason))?;
    }
    writeln!(out, "</dl>")
}
