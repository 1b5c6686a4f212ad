//! What OpenClaw and ClawHub do with a package. No messages or severities here.

pub mod clawhub;
pub mod plugin;
pub mod secrets;
pub mod skill;

use crate::package::{Kind, Package};
use crate::settings::HostSettings;

/// The host release that the data tables and the conformance cases describe.
pub const VERSION: &str = "2026.9.6";

/// A package as the host reads it.
#[derive(Default)]
pub struct HostView {
    /// The package itself if it is a skill, first; then the skills that a plugin declares.
    pub skills: Vec<skill::Skill>,
    pub plugin: Option<plugin::Plugin>,
    pub plan: Option<secrets::Plan>,
    pub config: Option<secrets::Config>,
}

/// What the host ends up with.
#[derive(Default)]
pub struct Outcome {
    pub name: Option<String>,
    pub description: Option<String>,
    pub metadata: Option<serde_json::Value>,
    pub loads: bool,
    pub installs: Option<bool>,
}

impl HostView {
    pub fn of(package: &Package, settings: &HostSettings) -> Self {
        let mut view = Self::default();
        match package.kind() {
            Kind::Skill => view.skills.push(skill::Skill::load(package, "")),
            Kind::Plugin => {
                let plugin = plugin::Plugin::load(package, settings);
                let folders = plugin.skill_folders(package);
                view.skills = folders
                    .iter()
                    .map(|folder| skill::Skill::load(package, folder))
                    .collect();
                view.plugin = Some(plugin);
            }
            Kind::Plan => view.plan = Some(secrets::Plan::load(package, settings)),
            Kind::Config => view.config = Some(secrets::Config::load(package)),
            Kind::Unknown => {}
        }
        view
    }

    pub fn outcome(&self) -> Outcome {
        let plugin = self.plugin.as_ref().map(plugin::Plugin::outcome);
        plugin
            .or_else(|| self.skills.first().map(skill::Skill::outcome))
            .or_else(|| self.plan.as_ref().map(secrets::Plan::outcome))
            .or_else(|| self.config.as_ref().map(secrets::Config::outcome))
            .unwrap_or_default()
    }
}
