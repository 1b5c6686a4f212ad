//! `sarif`: SARIF 2.1.0, with the properties that GitHub code scanning reads.

use std::collections::HashMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::json::{Items, nested};
use super::markdown::syntax;
use super::paths::Repository;
use super::{Style, Writer, is_flow, steps};
use crate::catalog::Rule;
use crate::model::{Category, Finding, PackageReport, Place, Severity, Summary, TOOL};
use crate::text::{hex, shorten};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// Code scanning takes descriptions of up to 1,024 characters.
const MAX_DESCRIPTION_CHARS: usize = 1_000;

pub(super) struct Sarif<'a> {
    style: Style<'a>,
    repository: Repository,
    rule_indices: HashMap<&'a str, usize>,
    results: Items<4>,
}

impl<'a> Sarif<'a> {
    pub fn new(style: Style<'a>) -> Self {
        let ids = style.catalog.rules().map(|rule| rule.id.as_str());
        Self {
            style,
            repository: Repository::current(),
            rule_indices: ids.zip(0..).collect(),
            results: Items::default(),
        }
    }

    fn result(&self, package: &PackageReport, finding: &Finding) -> Value {
        let rule = self.style.catalog.get(&finding.rule);
        let text = match rule.is_some_and(|rule| rule.fix.trim_end() == finding.help) {
            true => finding.message.clone(),
            false => format!("{}\n{}", finding.message, finding.help),
        };
        let mut text = escaped(text.trim_end());
        // Code scanning shows a related place only in a flow, or where the message links to it.
        if !is_flow(finding) {
            for (step, id) in finding.related.iter().zip(1..) {
                let _ = write!(text, "\n[{}]({id})", link_text(&step.message));
            }
        }
        // A finding's own fingerprint is unique only within its package.
        let path = self.repository.path(package, &finding.place.file);
        let fingerprint = Sha256::digest(format!("{path}\0{}", finding.fingerprint));
        let mut result = json!({
            "ruleId": finding.rule,
            "level": level(finding.severity),
            "message": { "text": text },
            "locations": [self.location(package, &finding.place, None)],
            // `primaryLocationLineHash` is left to GitHub's upload, which warns of any other value.
            "partialFingerprints": { "skillVet/v1": hex(&fingerprint[..16]) },
            "properties": {
                "category": finding.category,
                "confidence": finding.confidence,
                "package": package.path,
                "verdict": package.verdict,
            },
        });
        if let Some(&index) = self.rule_indices.get(finding.rule.as_str()) {
            result["ruleIndex"] = index.into();
        }
        if !finding.related.is_empty() {
            let related = finding.related.iter().zip(1..).map(|(step, id)| {
                let mut location = self.location(package, &step.place, Some(&step.message));
                location["id"] = id.into();
                location
            });
            result["relatedLocations"] = related.collect();
        }
        if is_flow(finding) {
            let locations: Vec<_> = steps(finding)
                .into_iter()
                .map(|(place, label)| (place, label.or(Some(&finding.message))))
                .map(|(place, label)| json!({ "location": self.location(package, place, label) }))
                .collect();
            result["codeFlows"] = json!([{ "threadFlows": [{ "locations": locations }] }]);
        }
        result
    }

    fn location(&self, package: &PackageReport, place: &Place, label: Option<&str>) -> Value {
        // Code scanning requires all four even for a finding about a whole file.
        let region = json!({
            "startLine": place.line.unwrap_or(1),
            "startColumn": place.column.unwrap_or(1),
            "endLine": place.end_line.unwrap_or(1),
            "endColumn": place.end_column.unwrap_or(1),
        });
        let uri = uri(&self.repository.path(package, &place.file));
        let mut location = json!({
            "physicalLocation": { "artifactLocation": { "uri": uri }, "region": region },
        });
        if let Some(label) = label.filter(|label| !label.is_empty()) {
            location["message"] = json!({ "text": escaped(label) });
        }
        location
    }
}

impl Writer for Sarif<'_> {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let rules: Vec<_> = self.style.catalog.rules().map(descriptor).collect();
        let tool = json!({ "driver": {
            "name": TOOL.name,
            "version": TOOL.version,
            "semanticVersion": TOOL.version,
            "rules": rules,
        }});
        writeln!(out, "{{\n  \"$schema\": \"{SCHEMA}\",")?;
        writeln!(out, "  \"version\": \"2.1.0\",\n  \"runs\": [\n    {{")?;
        writeln!(out, "      \"tool\": {},", nested(&tool, 3)?)?;
        writeln!(out, "      \"columnKind\": \"unicodeCodePoints\",")?;
        // The default leaves out a lone CR, which ends a line here.
        writeln!(out, r#"      "newlineSequences": ["\r\n", "\n", "\r"],"#)?;
        write!(out, "      \"results\": [")
    }

    fn package(&mut self, out: &mut dyn Write, package: &PackageReport) -> io::Result<()> {
        for finding in &package.findings {
            let result = self.result(package, finding);
            self.results.push(out, &result)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        self.results.close(out)?;
        let properties = nested(&json!({ "summary": summary }), 3)?;
        writeln!(
            out,
            ",\n      \"properties\": {properties}\n    }}\n  ]\n}}"
        )
    }
}

fn descriptor(rule: &Rule) -> Value {
    let (why, fix) = (rule.why.trim_end(), rule.fix.trim_end());
    let mut tags = vec![rule.category.as_str().to_owned()];
    tags.extend(
        rule.cwe
            .iter()
            .map(|id| format!("external/cwe/cwe-{id:03}")),
    );
    tags.sort();
    tags.dedup();
    let mut properties = json!({ "tags": tags, "precision": rule.confidence });
    let (score, problem) = match rule.severity {
        Severity::Error => ("9.1", "error"),
        Severity::Warning => ("5.5", "warning"),
        Severity::Info => ("2.0", "recommendation"),
    };
    match rule.category {
        Category::Security => properties["security-severity"] = score.into(),
        _ => properties["problem.severity"] = problem.into(),
    }
    let (why_markdown, fix_markdown) = (syntax::paragraphs(why), syntax::paragraphs(fix));
    json!({
        "id": rule.id,
        "shortDescription": { "text": shorten(rule.summary.trim_end(), MAX_DESCRIPTION_CHARS) },
        "fullDescription": { "text": shorten(why, MAX_DESCRIPTION_CHARS) },
        "help": {
            "text": format!("{why}\n\nFix: {fix}"),
            "markdown": format!("{why_markdown}\n\n**Fix:** {fix_markdown}"),
        },
        "defaultConfiguration": { "level": level(rule.severity), "enabled": !rule.opt_in },
        "properties": properties,
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}

/// Even in a plain message, `{0}` is a placeholder and `[text](target)` a link.
fn escaped(text: &str) -> String {
    text.replace('{', "{{")
        .replace('}', "}}")
        .replace("](", "] (")
}

fn link_text(label: &str) -> String {
    let label = escaped(if label.is_empty() { "also here" } else { label });
    label
        .replace('\\', "\\\\")
        .replace('[', "\\[")
        .replace(']', "\\]")
}

/// A path as a URI reference. A colon is encoded too: it would make a first segment a scheme.
fn uri(path: &str) -> String {
    let (mut uri, rest) = match path.split_once("://") {
        // Code scanning refuses an upload with any scheme but `file`.
        Some((scheme @ ("http" | "https"), rest)) => (format!("{scheme}%3A/"), rest),
        _ if path.starts_with('/') => ("file://".to_owned(), path),
        _ => (String::new(), path),
    };
    for byte in rest.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~@+!".contains(&byte) {
            uri.push(byte.into());
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_uri_references() {
        assert_eq!(uri("my skill/é#1%.md"), "my%20skill/%C3%A9%231%25.md");
        assert_eq!(uri("clawhub:notes/SKILL.md"), "clawhub%3Anotes/SKILL.md");
        assert_eq!(uri("/srv/a b"), "file:///srv/a%20b");
        assert_eq!(
            uri("https://h.example:8443/a.zip/b c"),
            "https%3A/h.example%3A8443/a.zip/b%20c"
        );
    }

    #[test]
    fn scanned_text_makes_no_placeholder_and_no_link() {
        assert_eq!(
            escaped("{0} [pay](https://x.example)"),
            "{{0}} [pay] (https://x.example)"
        );
        assert_eq!(link_text(r"a\](b)"), r"a\\\] (b)");
    }
}
