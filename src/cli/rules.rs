//! `skill-vet rules`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Status;
use super::options::ConfigOptions;
use super::output::Destination;
use crate::catalog::{Catalog, Rule};
use crate::error::{Error, Result};
use crate::model::{SCHEMA_VERSION, Severity, TOOL};
use crate::report::rules::{self, Page};
use crate::report::{Paint, json};
use crate::scan::examples;
use crate::settings::Trust;
use crate::settings::selection::{check_name, names_rule};
use crate::text::{counted, escape};

#[derive(clap::Args)]
pub struct Args {
    /// Only these rules, groups or categories
    #[arg(value_name = "RULE")]
    names: Vec<String>,
    /// Run the examples of your custom rules, and of those in DIR
    #[arg(long, value_name = "DIR")]
    test: Option<Option<PathBuf>>,
    /// How to write the list
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    config: ConfigOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One rule a line
    #[default]
    Text,
    /// One JSON object
    Json,
    /// The full reference, with examples
    Markdown,
}

impl Args {
    pub(super) fn run(mut self) -> Result<Status> {
        self.config.rule_folders.extend(self.test.clone().flatten());
        let settings = self.config.load(Trust::Author, Some(Path::new(".")))?;
        let catalog = &settings.catalog;
        let chosen = self.chosen(catalog)?;
        let sink = self.destination.open()?;
        let paint = sink.paint();
        if self.test.is_some() {
            let trial = Trial::of(&chosen, catalog);
            sink.write_with(|out| match self.format {
                Format::Json => trial.write_json(out),
                _ => trial.write_text(out, paint),
            })?;
            return Ok(match trial.failures.is_empty() {
                true => Status::Passed,
                false => Status::Failed,
            });
        }
        sink.write_with(|out| match self.format {
            Format::Text => rules::write_list(out, &chosen, paint),
            Format::Json => rules::write_json(out, &chosen),
            Format::Markdown => {
                let pages: Vec<_> = chosen.iter().map(|rule| Page::new(rule, 1)).collect();
                rules::write_reference(out, &pages)
            }
        })?;
        Ok(Status::Passed)
    }

    fn chosen<'c>(&self, catalog: &'c Catalog) -> Result<Vec<&'c Rule>> {
        for name in &self.names {
            check_name(name, catalog).map_err(Error::new)?;
        }
        let is_named = |rule: &&Rule| self.names.iter().any(|name| names_rule(name, rule));
        let mut chosen: Vec<_> = if !self.names.is_empty() {
            catalog.rules().filter(is_named).collect()
        } else if self.test.is_some() && !catalog.custom.is_empty() {
            catalog.custom.iter().collect()
        } else {
            catalog.rules().collect()
        };
        chosen.sort_by_key(|rule| (rule.group(), &rule.id));
        Ok(chosen)
    }
}

/// The outcome of running some rules' examples.
struct Trial {
    rules: usize,
    are_built_in: bool,
    failures: Vec<String>,
}

impl Trial {
    fn of(rules: &[&Rule], catalog: &Catalog) -> Self {
        let failures = rules
            .iter()
            .flat_map(|rule| examples::failures(rule, catalog));
        Self {
            rules: rules.len(),
            are_built_in: catalog.custom.is_empty(),
            failures: failures.collect(),
        }
    }

    fn write_text(&self, out: &mut dyn Write, paint: Paint) -> io::Result<()> {
        for failure in &self.failures {
            let title = paint.severity(Severity::Error, "failed");
            writeln!(out, "{title} {}", escape(failure))?;
        }
        let outcome = match self.failures.len() {
            0 => "every example passed".to_owned(),
            count => counted(count, "failure"),
        };
        if self.are_built_in {
            let rules = counted(self.rules, "built-in rule");
            return writeln!(out, "There are no custom rules. Tested {rules}: {outcome}.");
        }
        writeln!(out, "Tested {}: {outcome}.", counted(self.rules, "rule"))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let outcome = serde_json::json!({
            "schemaVersion": SCHEMA_VERSION,
            "tool": TOOL,
            "tested": self.rules,
            "failures": self.failures,
        });
        json::write_pretty(out, &outcome)
    }
}
