//! The host's plugin discovery and installer.

use super::Outcome;
use crate::package::Package;
use crate::settings::HostSettings;

pub struct Plugin {}

impl Plugin {
    pub fn load(_package: &Package, _settings: &HostSettings) -> Self {
        Self {}
    }

    /// The folders of the skills that the plugin gives the host.
    pub fn skill_folders(&self, _package: &Package) -> Vec<String> {
        Vec::new()
    }

    pub fn outcome(&self) -> Outcome {
        Outcome::default()
    }
}
