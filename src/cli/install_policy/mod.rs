//! `skill-vet install-policy`: the command that the host asks before each install.

mod response;
mod setup;

use std::io::{self, IsTerminal, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use response::Response;
use serde::Deserialize;

use super::Status;
use super::options::ConfigOptions;
use super::output::Sink;
use crate::error::{Error, Result};
use crate::report::json;
use crate::scan::Scan;
use crate::settings::Trust;
use crate::source::open_path;

const PROTOCOL_VERSION: u64 = 1;
/// Four times what the host would send.
const MAX_REQUEST_BYTES: u64 = 1024 * 1024;

#[derive(clap::Args)]
pub struct Args {
    /// Print the block to paste into openclaw.json, and say if the host would reject its path
    #[arg(long)]
    print_config: bool,
    #[command(flatten)]
    config: ConfigOptions,
}

/// The fields that matter here. The host sends more.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    protocol_version: u64,
    source_path: PathBuf,
    target_type: Option<String>,
    target_name: Option<String>,
    #[serde(default)]
    origin: serde_json::Value,
}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        if self.print_config {
            setup::print(&self.config)?;
            return Ok(Status::Passed);
        }
        if io::stdin().is_terminal() {
            return Err(Error::new(
                "install-policy reads OpenClaw's request on stdin; to set it up, add --print-config",
            ));
        }
        // The host shows the reason for a block, but nothing of a command that fails.
        let response = catch_unwind(AssertUnwindSafe(|| self.decide()))
            .unwrap_or_else(|_| Err(Error::new("internal error")))
            .unwrap_or_else(|error| Response::failure(&error));
        Sink::stdout()?.write_with(|out| json::write_line(out, &response))?;
        Ok(Status::Passed)
    }

    fn decide(&self) -> Result<Response> {
        let request: Request = serde_json::from_reader(io::stdin().lock().take(MAX_REQUEST_BYTES))
            .map_err(|cause| Error::at("the request is not valid", cause))?;
        if request.protocol_version != PROTOCOL_VERSION {
            let asked = request.protocol_version;
            return Err(Error::new(format!(
                "the host speaks protocol {asked}, and this release only {PROTOCOL_VERSION}"
            )));
        }
        if !request.source_path.is_absolute() {
            return Err(Error::new("the request's sourcePath is not absolute"));
        }
        let settings = self.config.load(Trust::Stranger, None)?;
        let name = request.target_name.unwrap_or_default();
        let is_skill = request.target_type.as_deref() == Some("skill");
        if request.origin["type"] == "doctor" && !request.source_path.exists() {
            return Ok(Response::of(&[], "", &name, is_skill));
        }

        let mut target = open_path(&request.source_path, &settings.limits)?;
        // The folder is a temporary one, whose name differs when the host asks a second time.
        target.name = Some(name.clone()).filter(|name| !name.is_empty());
        let mut scan = Scan::discover(std::slice::from_ref(&target), &settings);
        match scan.failures.pop() {
            Some(error) => Err(error),
            None => Ok(Response::of(
                &scan.collect()?,
                &target.label,
                &name,
                is_skill,
            )),
        }
    }
}
