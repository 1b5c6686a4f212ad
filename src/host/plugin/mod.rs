//! The host's plugin discovery and installer.

pub mod bundle;
mod entries;
mod fault;
pub mod files;
mod gates;
pub mod manifest;
pub mod program;
pub mod schema;
pub mod sdk;
mod skills;
mod themes;

pub use entries::{Entry, built_candidates};
pub use fault::{Expected, Fault, Problem, Stops};
pub use files::{Document, Unusable};
pub use gates::RangeFlaw;

use self::bundle::Bundle;
use self::fault::Faults;
use self::files::{Read, trimmed};
use super::Outcome;
use crate::package::Package;
use crate::parse::Node;
use crate::parse::json::{self, Dialect};
use crate::settings::HostSettings;

pub const MANIFEST: &str = "openclaw.plugin.json";
pub const PACKAGE_JSON: &str = "package.json";
const MAX_PACKAGE_JSON_BYTES: u64 = 16 * 1024 * 1024;

#[derive(Default)]
pub struct Plugin {
    pub manifest: Option<Document>,
    pub package_json: Option<Document>,
    /// Set when the host takes the folder as a bundle: content, with no code to import.
    pub bundle: Option<Bundle>,
    /// The modules that the host imports.
    pub entries: Vec<Entry>,
    pub setup_entry: Option<Entry>,
    pub faults: Vec<Fault>,
}

impl Plugin {
    pub fn load(package: &Package, settings: &HostSettings) -> Self {
        let mut plugin = Self::default();
        let mut faults = Faults::default();
        let is_sound = plugin.read_package_json(package, &mut faults);
        let package_json = plugin.package_json.as_ref();
        let metadata = package_json.and_then(|document| document.root.get("openclaw"));

        let setup_entry = entries::setup(package, metadata, &mut faults);
        let declared = entries::declared(package, metadata, &mut faults);
        let declares_entries = declared.is_some();
        // Without `openclaw.extensions`, a bundle wins over a native manifest.
        let bundle = match declares_entries {
            true => None,
            false => bundle::load(package),
        };
        let is_bundle = matches!(bundle, Some(Ok(_)));
        let earlier_faults = faults.0.len();
        let found = match declared {
            None if !is_bundle => entries::undeclared(package, &mut faults),
            declared => declared.unwrap_or_default(),
        };
        let is_fallback_refused = found.is_empty() && faults.0.len() > earlier_faults;

        let host = settings.version.as_deref().unwrap_or(super::VERSION);
        // The host never ties a stray script to `package.json`, so no floor holds it back.
        let floor_stops = match found.iter().any(|entry| entry.is_stray) {
            true => Stops::Install,
            false => Stops::Load,
        };
        gates::check(metadata, host, floor_stops, &mut faults);

        let mut is_native = true;
        match bundle {
            Some(Ok(bundle)) => {
                files::check_permissions(package, "", Stops::Load, &mut faults);
                (plugin.bundle, is_native) = (Some(bundle), false);
            }
            // The host goes on to look for a native plugin, which it can load but not install.
            Some(Err(mut fault)) => {
                is_native = package.exists(MANIFEST) && !found.is_empty();
                fault.stops = if is_native {
                    Stops::Install
                } else {
                    Stops::Load
                };
                faults.0.push(fault);
            }
            None if !declares_entries && is_sound && !is_fallback_refused => {
                entries::report_undeclared(package_json, found.first(), &mut faults);
            }
            None => {}
        }
        if is_native {
            entries::check_channel_id(metadata, &mut faults);
            plugin.manifest = manifest::load(package, &mut faults);
            (plugin.entries, plugin.setup_entry) = (found, setup_entry);
        }
        plugin.faults = faults.0;
        plugin
    }

    /// False when the file is there but has a fault of its own.
    fn read_package_json(&mut self, package: &Package, faults: &mut Faults) -> bool {
        let read = |dialect| files::read(package, PACKAGE_JSON, dialect, MAX_PACKAGE_JSON_BYTES);
        match read(Dialect::Strict) {
            Read::Missing => {}
            Read::Parsed(document) => self.package_json = Some(document),
            Read::Refused(problem @ Problem::Unusable { .. }, span) => {
                // Discovery goes on as if there were no such file, but Node still reads it.
                let is_malformed = package
                    .file(PACKAGE_JSON)
                    .is_some_and(|file| json::parse(&file.text, Dialect::Strict).is_err());
                let has_fallback = bundle::load(package).is_some()
                    || !entries::undeclared(package, &mut Faults::default()).is_empty();
                let stops = if has_fallback && !is_malformed {
                    Stops::Install
                } else {
                    Stops::Load
                };
                faults.add(stops, PACKAGE_JSON, span, problem);
                return false;
            }
            Read::Refused(problem, span) => {
                faults.add(Stops::Load, PACKAGE_JSON, span, problem);
                // A lenient reading still shows the author what else is wrong.
                if let Read::Parsed(document) = read(Dialect::Json5) {
                    self.package_json = Some(document);
                }
                return false;
            }
        }
        true
    }

    /// A top-level value of the native manifest.
    pub fn field(&self, key: &str) -> Option<&Node> {
        self.manifest.as_ref()?.root.get(key)
    }

    /// The `openclaw` value of `package.json`.
    pub fn metadata(&self) -> Option<&Node> {
        self.package_json.as_ref()?.root.get("openclaw")
    }

    pub fn id(&self) -> Option<&str> {
        match &self.bundle {
            Some(bundle) => Some(&bundle.id),
            None => trimmed(self.field("id")?),
        }
    }

    /// The id that the host gives one entry.
    pub fn entry_id(&self, entry: &Entry) -> Option<String> {
        let id = self.id()?;
        Some(match entry.is_one_of_several {
            true => format!("{id}/{}", entry.stem()),
            false => id.to_owned(),
        })
    }

    /// The names that the host keeps of one list under `contracts`.
    pub fn contract(&self, key: &str) -> Vec<&str> {
        let list = self.field("contracts").and_then(|lists| lists.get(key));
        files::names(list).map(|(name, _)| name).collect()
    }

    /// The folders of the skills that the plugin gives the host.
    pub fn skill_folders(&self, package: &Package) -> Vec<String> {
        match &self.bundle {
            Some(bundle) => skills::below(package, bundle.skill_roots.iter().map(String::as_str)),
            None => {
                let roots = files::names(self.field("skills"));
                skills::below(package, roots.map(|(root, _)| root))
            }
        }
    }

    pub fn outcome(&self) -> Outcome {
        let stopped = |stage| self.faults.iter().any(|fault| fault.stops == stage);
        let loads = !stopped(Stops::Load);
        let description = || {
            let bundle = self.bundle.as_ref();
            let manifest = bundle.map_or(self.manifest.as_ref(), |it| it.manifest.as_ref());
            [manifest, self.package_json.as_ref()]
                .into_iter()
                .find_map(|document| trimmed(document?.root.get("description")?))
        };
        Outcome {
            name: self.id().filter(|_| loads).map(str::to_owned),
            description: description().filter(|_| loads).map(str::to_owned),
            metadata: None,
            loads,
            installs: Some(loads && !stopped(Stops::Install)),
        }
    }
}
