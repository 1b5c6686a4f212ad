//! Describes the rules themselves: the list, one rule in full, and the reference page.

mod page;

use std::io::{self, Write};

pub use page::Page;
use serde_json::{Value, json};

use super::Paint;
use super::markdown::syntax::{code, fenced, inline, paragraphs};
use crate::catalog::Rule;
use crate::model::{Category, SCHEMA_VERSION, TOOL};
use crate::text::{counted, escape};

const WIDTH: usize = 96;

pub fn write_list(out: &mut dyn Write, rules: &[&Rule], paint: Paint) -> io::Result<()> {
    let width = rules.iter().map(|rule| rule.id.len()).max().unwrap_or(0);
    for rule in rules {
        let id = paint.bold(format!("{:width$}", escape(&rule.id)));
        let severity = paint.severity(rule.severity, format!("{:7}", rule.severity.as_str()));
        let note = condition(rule).map(|note| paint.dim(format!(" ({note})")));
        writeln!(
            out,
            "{id}  {severity}  {:8}  {}{}",
            rule.category.as_str(),
            escape(rule.summary.trim_end()),
            note.unwrap_or_default()
        )?;
    }
    let count = counted(rules.len(), "rule");
    writeln!(out, "\n{count}. `skill-vet explain RULE` describes one.")
}

pub fn write_json(out: &mut dyn Write, rules: &[&Rule]) -> io::Result<()> {
    let rules: Vec<_> = rules.iter().map(|rule| record(rule)).collect();
    let list = json!({ "schemaVersion": SCHEMA_VERSION, "tool": TOOL, "rules": rules });
    super::json::write_pretty(out, &list)
}

fn record(rule: &Rule) -> Value {
    json!({
        "id": rule.id,
        "category": rule.category,
        "severity": rule.severity,
        "confidence": rule.confidence,
        "summary": rule.summary.trim_end(),
        "why": rule.why.trim_end(),
        "fix": rule.fix.trim_end(),
        "cwe": rule.cwe,
        "optIn": rule.opt_in,
    })
}

pub fn write_page(out: &mut dyn Write, page: &Page, paint: Paint) -> io::Result<()> {
    let rule = page.rule;
    let id = paint.severity(rule.severity, escape(&rule.id));
    writeln!(out, "{id} {}", paint.dim(format!("({})", traits(rule))))?;
    for (title, text) in [
        ("What", &rule.summary),
        ("Why", &rule.why),
        ("Fix", &rule.fix),
    ] {
        writeln!(out, "\n{}", paint.bold(title))?;
        for line in text.trim_end().lines() {
            write_wrapped(out, &escape(line))?;
        }
    }
    for sample in &page.samples {
        writeln!(out, "\n{}", paint.bold(&sample.title))?;
        for (name, text) in &sample.parts {
            writeln!(out, "  {}", paint.dim(escape(name)))?;
            for line in text.lines() {
                writeln!(out, "{}", format!("    {}", escape(line)).trim_end())?;
            }
        }
    }
    Ok(())
}

fn write_wrapped(out: &mut dyn Write, text: &str) -> io::Result<()> {
    let mut line = String::new();
    for word in text.split_inclusive(' ') {
        if !line.is_empty() && line.chars().count() + word.chars().count() > WIDTH {
            writeln!(out, "  {}", std::mem::take(&mut line).trim_end())?;
        }
        line.push_str(word);
    }
    writeln!(out, "  {line}")
}

pub fn write_reference(out: &mut dyn Write, pages: &[Page]) -> io::Result<()> {
    writeln!(
        out,
        "# Rules\n\n\
         This page is the output of `skill-vet rules --format markdown`; to change it, edit the \
         files under `rules/`.\nEach rule is listed at its usual severity, which the evidence or \
         your settings can move. The examples are inert.\n"
    )?;
    let groups = || pages.chunk_by(|a, b| a.rule.group() == b.rule.group());
    writeln!(out, "| Group | Rules |\n|---|---|")?;
    for group in groups() {
        let name = group[0].rule.group();
        writeln!(
            out,
            "| [{}](#{}) | {} |",
            code(name),
            anchor(name),
            group.len()
        )?;
    }
    for group in groups() {
        writeln!(out, "\n## {}\n", code(group[0].rule.group()))?;
        writeln!(out, "| Rule | Severity | Finds |\n|---|---|---|")?;
        for Page { rule, .. } in group {
            let link = format!("[{}](#{})", code(&rule.id), anchor(&rule.id));
            let summary = inline(rule.summary.trim_end());
            writeln!(out, "| {link} | {} | {summary} |", rule.severity.as_str())?;
        }
        group.iter().try_for_each(|page| write_entry(out, page))?;
    }
    Ok(())
}

fn write_entry(out: &mut dyn Write, page: &Page) -> io::Result<()> {
    let rule = page.rule;
    writeln!(out, "\n### {}\n\n*{}*", code(&rule.id), traits(rule))?;
    for (title, text) in [
        ("What", &rule.summary),
        ("Why", &rule.why),
        ("Fix", &rule.fix),
    ] {
        writeln!(out, "\n**{title}:** {}", paragraphs(text))?;
    }
    for sample in &page.samples {
        let mut lead = format!("**{}:**", sample.title);
        for (name, text) in &sample.parts {
            writeln!(out, "\n{lead} {}", inline(name))?;
            if !text.trim().is_empty() {
                writeln!(out, "\n{}", fenced("text", text))?;
            }
            lead = "with".to_owned();
        }
    }
    Ok(())
}

/// `security, error, high confidence, CWE-494`.
fn traits(rule: &Rule) -> String {
    let mut traits = vec![
        rule.category.as_str().to_owned(),
        rule.severity.as_str().to_owned(),
        format!("{} confidence", rule.confidence.as_str()),
    ];
    traits.extend(rule.cwe.iter().map(|id| format!("CWE-{id}")));
    traits.extend(condition(rule).map(str::to_owned));
    traits.join(", ")
}

fn condition(rule: &Rule) -> Option<&'static str> {
    match (rule.opt_in, rule.category) {
        (true, _) => Some("off by default"),
        (false, Category::Publish) => Some("only with --publish"),
        _ => None,
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let is_kept = |c: &char| c.is_alphanumeric() || matches!(c, '-' | '_');
    heading.to_lowercase().chars().filter(is_kept).collect()
}
