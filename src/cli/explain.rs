//! `skill-vet explain`.

use std::path::Path;

use super::Status;
use super::options::ConfigOptions;
use super::output::Destination;
use crate::catalog::{Catalog, Rule};
use crate::error::{Error, Result};
use crate::report::rules::{self, Page};
use crate::settings::Trust;
use crate::settings::selection::nearest_rule;

const MAX_EXAMPLES: usize = 2;
const MAX_SUGGESTIONS: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// A rule's id, as a finding shows it; the part after the slash will do if it is unique
    rule: String,
    /// Show every example
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    config: ConfigOptions,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        let settings = self.config.load(Trust::Author, Some(Path::new(".")))?;
        let examples = if self.verbose {
            usize::MAX
        } else {
            MAX_EXAMPLES
        };
        let page = Page::new(find(&self.rule, &settings.catalog)?, examples);
        let sink = self.destination.open()?;
        let paint = sink.paint();
        sink.write_with(|out| rules::write_page(out, &page, paint))?;
        Ok(Status::Passed)
    }
}

fn find<'c>(id: &str, catalog: &'c Catalog) -> Result<&'c Rule> {
    let named: Vec<_> = catalog
        .rules()
        .filter(|rule| name(&rule.id) == id)
        .collect();
    match (catalog.get(id), &named[..]) {
        (Some(rule), _) | (None, &[rule]) => Ok(rule),
        _ => Err(Error::new(advice(id, catalog))),
    }
}

fn name(id: &str) -> &str {
    id.rsplit('/').next().unwrap_or(id)
}

fn advice(id: &str, catalog: &Catalog) -> String {
    if catalog.rules().any(|rule| rule.group() == id) {
        return format!("`{id}` is a group; `skill-vet rules {id}` lists its rules");
    }
    let ids = catalog.rules().map(|rule| rule.id.as_str());
    let mut close: Vec<_> = ids.filter(|known| known.contains(id)).collect();
    if close.is_empty() {
        close.extend(nearest_rule(id, catalog));
    }
    let close = close.iter().take(MAX_SUGGESTIONS);
    let close: Vec<_> = close.map(|id| format!("`{id}`")).collect();
    match close.is_empty() {
        true => format!("there is no rule `{id}`; `skill-vet rules` lists them all"),
        false => format!(
            "there is no rule `{id}`; did you mean {}?",
            close.join(" or ")
        ),
    }
}
