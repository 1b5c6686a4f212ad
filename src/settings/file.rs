//! Finds and opens the settings file.

use std::env;
use std::path::{Path, PathBuf};

use super::document::Document;
use super::selection::check_name;
use super::{Settings, Trust, native, vettr};
use crate::error::{Error, Result};

pub const FILE_NAME: &str = "skill-vet.toml";

/// What a settings file says. The files that it points to are not opened yet: flags may replace them.
#[derive(Default)]
pub struct SettingsFile {
    pub settings: Settings,
    pub rule_folders: Vec<PathBuf>,
    pub host_config: Option<PathBuf>,
    /// Each rule name with its place, to be checked once the custom rules are known.
    pub(super) rule_names: Vec<(String, String)>,
}

impl SettingsFile {
    /// `skill-vet.toml`, or skill-vettr's JSON.
    pub fn read(path: &Path) -> Result<Self> {
        let document = Document::read(path)?;
        let has_extension = |name: &str| {
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case(name))
        };
        let is_json = ["json", "json5", "jsonc"].into_iter().any(has_extension);
        if is_json || document.text.trim_start().starts_with('{') {
            return vettr::read(&document);
        }
        native::read(&document, &real_folder(path)?)
    }

    /// The settings, once every rule that they name is known to exist.
    pub fn checked(self) -> Result<Settings> {
        for (name, place) in &self.rule_names {
            check_name(name, &self.settings.catalog).map_err(|cause| Error::at(place, cause))?;
        }
        Ok(self.settings)
    }
}

/// The folder that paths in the file at `path` are relative to.
pub(super) fn real_folder(path: &Path) -> Result<PathBuf> {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let real = folder.unwrap_or(Path::new(".")).canonicalize();
    real.map_err(|cause| Error::at(path.display(), cause))
}

/// The settings file that applies when none is named. A stranger's target is never searched.
pub fn locate(trust: Trust, start: Option<&Path>) -> Option<PathBuf> {
    let start = start
        .filter(|_| trust == Trust::Author)
        .and_then(|start| start.canonicalize().ok());
    let above = start.iter().flat_map(|start| start.ancestors());
    above
        .map(Path::to_owned)
        .chain(user_folder())
        .map(|folder| folder.join(FILE_NAME))
        .find(|path| path.is_file())
}

fn user_folder() -> Option<PathBuf> {
    // A relative value would lead into the working folder, which may be the target.
    let absolute =
        |name: &str| Some(PathBuf::from(env::var_os(name)?)).filter(|path| path.is_absolute());
    let base = absolute("XDG_CONFIG_HOME")
        .or_else(|| absolute("APPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(absolute("HOME")?.join(".config")))?;
    Some(base.join("skill-vet"))
}

/// The user's `openclaw.json`.
pub fn read_host_config(path: &Path) -> Result<crate::parse::Node> {
    let document = Document::read(path)?;
    let config = document.json()?;
    match config.as_object() {
        Some(_) => Ok(config),
        None => Err(document.root(&config).expected("an object")),
    }
}

/// A host release, such as `2026.9.6` or `v2026.10.1-beta.2`, without the `v`.
pub fn parse_host_version(text: &str) -> std::result::Result<String, String> {
    let version = text.trim().trim_start_matches('v');
    match semver::Version::parse(version) {
        Ok(_) => Ok(version.to_owned()),
        Err(_) => Err(format!(
            "`{text}` is not an OpenClaw version; write it like 2026.9.6"
        )),
    }
}
