//! Secrets plans and the credentials in `openclaw.json`.

use super::Outcome;
use crate::package::Package;
use crate::settings::HostSettings;

pub struct Plan {}

impl Plan {
    pub fn load(_package: &Package, _settings: &HostSettings) -> Self {
        Self {}
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::default()
    }
}

pub struct Config {}

impl Config {
    pub fn load(_package: &Package, _settings: &HostSettings) -> Self {
        Self {}
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::default()
    }
}
