//! `skill-vet completions`.

use clap::CommandFactory;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;

use super::output::Sink;
use super::{Cli, Status};
use crate::catalog::Catalog;
use crate::error::Result;
use crate::model::TOOL;

#[derive(clap::Args)]
pub struct Args {
    /// The shell to complete for
    shell: Shell,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        static BUILT_IN: Catalog = Catalog { custom: Vec::new() };
        let ids = PossibleValuesParser::new(BUILT_IN.rules().map(|rule| rule.id.as_str()));
        let mut command = Cli::command().mut_subcommand("explain", |explain| {
            explain.mut_arg("rule", |rule| rule.value_parser(ids))
        });
        // The generator panics if it cannot write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, TOOL.name, &mut script);
        Sink::stdout()?.write_with(|out| out.write_all(&script))?;
        Ok(Status::Passed)
    }
}
