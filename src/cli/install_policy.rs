//! `skill-vet install-policy`.

use super::Status;
use crate::error::{Error, Result};

#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<Status> {
        Err(Error::new("not built yet"))
    }
}
