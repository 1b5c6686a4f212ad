//! The flags that every scanning command shares.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::model::Category;
use crate::package::Kind;
use crate::rules::matcher;
use crate::settings::file::{self, SettingsFile, parse_host_version};
use crate::settings::selection::{Lists, check_name, names_rule};
use crate::settings::{Publish, Settings, Trust, custom_rules};

const SETTINGS: &str = "Settings";
const HOST: &str = "Host and registry";

/// Where the settings and the user's own rules come from.
#[derive(clap::Args, Default)]
pub struct ConfigOptions {
    /// Read this skill-vet.toml, or skill-vettr's JSON settings
    #[arg(long, value_name = "FILE", help_heading = SETTINGS)]
    pub config: Option<PathBuf>,
    /// Read no settings file
    #[arg(long, conflicts_with = "config", help_heading = SETTINGS)]
    no_config: bool,
    /// Add the custom rules in this folder
    #[arg(long = "rules", value_name = "DIR", help_heading = SETTINGS)]
    pub rule_folders: Vec<PathBuf>,
}

impl ConfigOptions {
    /// The settings file that applies. `start` is where an author's is looked for.
    pub fn locate(&self, trust: Trust, start: Option<&Path>) -> Option<PathBuf> {
        let found = || (!self.no_config).then(|| file::locate(trust, start))?;
        self.config.clone().or_else(found)
    }

    pub fn is_searching(&self) -> bool {
        self.config.is_none() && !self.no_config
    }

    /// The settings file's own settings, with the custom rules.
    pub fn load(&self, trust: Trust, start: Option<&Path>) -> Result<Settings> {
        self.open(trust, start)?.checked()
    }

    fn open(&self, trust: Trust, start: Option<&Path>) -> Result<SettingsFile> {
        let mut file = match self.locate(trust, start) {
            Some(path) => SettingsFile::read(&path)?,
            None => SettingsFile::default(),
        };
        file.settings.trust = trust;
        for folder in file.rule_folders.iter().chain(&self.rule_folders) {
            custom_rules::load(folder, matcher::validate, &mut file.settings.catalog)?;
        }
        Ok(file)
    }
}

#[derive(clap::Args, Default)]
pub struct ScanOptions {
    /// Take each path as exactly one package of this kind
    #[arg(long)]
    pub kind: Option<Kind>,
    /// Packages to scan at once [default: one a core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    #[command(flatten)]
    pub config: ConfigOptions,
    /// Run only these rules, groups or categories
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = SETTINGS)]
    select: Vec<String>,
    /// Run these too, such as rules that are off by default
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = SETTINGS)]
    extend_select: Vec<String>,
    /// Do not run these rules, groups or categories
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = SETTINGS)]
    ignore: Vec<String>,
    /// Judge against this OpenClaw release
    #[arg(long, value_name = "VERSION", value_parser = parse_host_version, help_heading = HOST)]
    host_version: Option<String>,
    /// Judge against this openclaw.json
    #[arg(long, value_name = "FILE", help_heading = HOST)]
    openclaw_config: Option<PathBuf>,
    /// Apply ClawHub's rules too, to the files that would upload
    #[arg(long, help_heading = HOST)]
    publish: bool,
    /// The slug to publish under
    #[arg(long, requires = "publish", allow_hyphen_values = true, help_heading = HOST)]
    slug: Option<String>,
    /// The version to publish
    #[arg(long, value_name = "VERSION", requires = "publish", help_heading = HOST)]
    release_version: Option<String>,
}

impl ScanOptions {
    /// The settings file with the flags laid over it. `start` is where an author's is looked for.
    pub fn settings(&self, trust: Trust, start: Option<&Path>) -> Result<Settings> {
        let mut file = self.config.open(trust, start)?;
        let host_config = self.openclaw_config.clone().or(file.host_config.take());
        let mut settings = file.checked()?;
        settings.kind = self.kind;
        settings.jobs = self.jobs;
        settings.host.config = host_config
            .as_deref()
            .map(file::read_host_config)
            .transpose()?;
        settings.host.version = self.host_version.clone().or(settings.host.version);
        settings.publish = self.publish.then(|| Publish {
            slug: self.slug.clone(),
            version: self.release_version.clone(),
        });
        let names = |flag: &str, names: &[String]| -> Result<Vec<String>> {
            let names = names.iter().map(|name| name.trim());
            let checked = names.filter(|name| !name.is_empty()).map(|name| {
                check_name(name, &settings.catalog).map_err(|cause| Error::at(flag, cause))?;
                Ok(name.to_owned())
            });
            checked.collect()
        };
        settings.selection.flags = Lists {
            select: Some(names("--select", &self.select)?).filter(|names| !names.is_empty()),
            extend_select: names("--extend-select", &self.extend_select)?,
            ignore: names("--ignore", &self.ignore)?,
        };
        self.refuse_idle_selection(&settings)?;
        Ok(settings)
    }

    /// Publish rules chosen without `--publish` would pass whatever the package holds.
    fn refuse_idle_selection(&self, settings: &Settings) -> Result<()> {
        let flags = &settings.selection.flags;
        let mut chosen = flags.select.iter().flatten().chain(&flags.extend_select);
        let is_for_publishing = |name: &&String| {
            let mut named = settings
                .catalog
                .rules()
                .filter(|rule| names_rule(name, rule));
            named.all(|rule| rule.category == Category::Publish)
        };
        match chosen.find(is_for_publishing).filter(|_| !self.publish) {
            Some(name) => Err(Error::new(format!("`{name}` runs only with --publish"))),
            None => Ok(()),
        }
    }
}
