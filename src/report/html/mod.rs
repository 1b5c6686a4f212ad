//! `html`: one page that loads nothing else. It reads without scripts; they add search and filters.

mod package;

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

use super::scorecard::{self, Rank};
use super::{Paint, Style, Writer, words};
use crate::model::{PackageReport, Summary, TOOL};
use crate::text::{counted, is_unprintable};

const CSS: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// With no more packages than this, they start unfolded.
const MAX_OPEN: usize = 3;

pub(super) struct Html<'a> {
    style: Style<'a>,
    packages: Vec<(Rank, String)>,
    findings_by_rule: BTreeMap<String, usize>,
    refused: usize,
}

impl<'a> Html<'a> {
    pub fn new(style: Style<'a>) -> Self {
        Self {
            style,
            packages: Vec::new(),
            findings_by_rule: BTreeMap::new(),
            refused: 0,
        }
    }

    fn write_filters(&self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        writeln!(out, r#"<form id="filters" hidden>"#)?;
        writeln!(
            out,
            r#"<input type="search" name="search" aria-label="Search" placeholder="Search names, findings, hosts, commands…">"#
        )?;
        writeln!(out, r#"<select name="show" aria-label="Packages">"#)?;
        writeln!(out, r#"<option value="">All packages</option>"#)?;
        for (verdict, count) in words::verdict_counts(summary) {
            let verdict = verdict.as_str();
            writeln!(
                out,
                r#"<option value="{verdict}">Verdict: {verdict} ({count})</option>"#
            )?;
        }
        let refused = self.refused;
        writeln!(
            out,
            r#"<option value="refused">Refused by the host ({refused})</option>"#
        )?;
        writeln!(out, r#"</select><select name="rule" aria-label="Rule">"#)?;
        writeln!(out, r#"<option value="">Any rule</option>"#)?;
        for (id, count) in &self.findings_by_rule {
            let id = Text(id);
            writeln!(out, r#"<option value="{id}">{id} ({count})</option>"#)?;
        }
        let checked = if self.style.verbose { " checked" } else { "" };
        writeln!(
            out,
            r#"</select><label><input type="checkbox" name="info"{checked}> Info findings</label><output name="count"></output></form>"#
        )
    }

    fn write_rules(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.findings_by_rule.is_empty() {
            return Ok(());
        }
        writeln!(
            out,
            r#"<section id="rules"><h2>Rules in this report</h2><dl>"#
        )?;
        for (id, &count) in &self.findings_by_rule {
            let (name, count) = (Text(id), counted(count, "finding"));
            writeln!(
                out,
                r#"<dt id="rule-{name}"><code>{name}</code> <small>{count}</small></dt>"#
            )?;
            if let Some(rule) = self.style.catalog.get(id) {
                let (summary, why) = (Prose(rule.summary.trim_end()), Prose(rule.why.trim_end()));
                writeln!(out, "<dd>{summary} {why}</dd>")?;
            }
        }
        writeln!(out, "</dl></section>")
    }
}

impl Writer for Html<'_> {
    fn package(&mut self, _: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        for finding in &package.findings {
            *self
                .findings_by_rule
                .entry(finding.rule.clone())
                .or_default() += 1;
        }
        self.refused += usize::from(words::refusal(package).is_some());
        let mut html = String::new();
        package::write(&mut html, package, self.style.packages <= MAX_OPEN)
            .map_err(io::Error::other)?;
        self.packages.push((scorecard::rank(package), html));
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let (name, version) = (TOOL.name, TOOL.version);
        let outcome = words::outcome(summary, self.style.trust, Paint::default());
        // A checkout with CRLF would otherwise break the hashes: browsers hash LF.
        let [css, script] = [CSS, SCRIPT].map(|text| text.replace('\r', ""));
        let [css_hash, script_hash] =
            [&css, &script].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
        writeln!(
            out,
            r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'sha256-{css_hash}'; script-src 'sha256-{script_hash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name} report</title>
<style>{css}</style>
</head>
<body>
<header><h1>{name} <small>{version}</small></h1><p>{outcome}.</p></header>"#
        )?;
        self.write_filters(out, summary)?;
        let titles = scorecard::TITLES.map(|title| format!("<span>{title}</span>"));
        let titles = titles.concat();
        writeln!(
            out,
            r#"<main><div class="row titles"><span>Package</span>{titles}</div>"#
        )?;
        self.packages.sort_by_key(|&(rank, _)| rank);
        for (_, html) in &self.packages {
            out.write_all(html.as_bytes())?;
        }
        writeln!(out, r#"<p id="none" hidden>No package matches.</p></main>"#)?;
        self.write_rules(out)?;
        writeln!(out, "<script>{script}</script>\n</body>\n</html>")
    }
}

/// Text that is safe in an element and in a quoted attribute.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '&' => out.write_str("&amp;"),
            '"' => out.write_str("&quot;"),
            '\'' => out.write_str("&#39;"),
            c if c != '\n' && is_unprintable(c) => c.escape_unicode().fmt(out),
            c => fmt::Write::write_char(out, c),
        })
    }
}

/// A sentence, with its `code spans` set as code.
struct Prose<'a>(&'a str);

impl Display for Prose<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut parts = words::code_spans(self.0).into_iter();
        parts.try_for_each(|(is_code, text)| match is_code {
            true => write!(out, "<code>{}</code>", Text(text)),
            false => Text(text).fmt(out),
        })
    }
}
