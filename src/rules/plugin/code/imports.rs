//! Imports of the SDK.

use std::collections::HashSet;

use crate::host::plugin::Plugin;
use crate::host::plugin::program::{Graph, Import, Timing};
use crate::host::plugin::sdk::{self, MODULES, PACKAGES, Subpath};
use crate::model::Severity;
use crate::rules::plugin::edits::replace;
use crate::rules::plugin::layout::TUTORIAL_PACKAGE;
use crate::rules::plugin::{alternatives, quoted};
use crate::rules::{Context, Finding};
use crate::text::nearest;

const SDK: &str = PACKAGES[0];

/// What plugins commonly took from the SDK's root, and `core` still exports.
#[rustfmt::skip]
const CORE_EXPORTS: [&str; 14] = [
    "DEFAULT_ACCOUNT_ID", "buildChannelConfigSchema", "defineChannelPluginEntry",
    "definePluginEntry", "defineSetupPluginEntry", "deleteAccountFromConfigSection",
    "emptyPluginConfigSchema", "jsonResult", "normalizeAccountId", "optionalStringEnum",
    "readNumberParam", "readStringParam", "setAccountEnabledInConfigSection", "stringEnum",
];

/// `is_loaded` tells for each module whether the host imports it along with an entry.
pub(super) fn check(cx: &Context, plugin: &Plugin, graph: &Graph, is_loaded: &[bool]) {
    for (module, &is_loaded) in graph.modules.iter().zip(is_loaded) {
        let mut seen = HashSet::new();
        for import in &module.imports {
            let timing = import.timing.max(if is_loaded {
                Timing::Load
            } else {
                Timing::Later
            });
            let site = Site {
                file: &module.file.path,
                import,
                timing,
            };
            if seen.insert((&import.specifier, timing))
                && let Some(finding) = site.judge(plugin.id())
            {
                cx.report(finding.at(site.file, import.span));
            }
        }
    }
}

struct Site<'a> {
    file: &'a str,
    import: &'a Import,
    timing: Timing,
}

impl Site<'_> {
    fn judge(&self, id: Option<&str>) -> Option<Finding> {
        let specifier = self.import.specifier.as_str();
        let (shown, package) = (quoted(specifier), specifier.split('/').next());
        if specifier
            .strip_prefix(TUTORIAL_PACKAGE)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        {
            let cause = format!("The host does not provide {shown}");
            let harmless = || {
                Finding::new(
                    "plugin/wrong-sdk-package",
                    format!("{cause}, so these types are not those of its API."),
                )
            };
            return Some(
                self.failure("plugin/wrong-sdk-package", &cause)
                    .unwrap_or_else(harmless),
            );
        }
        if matches!(package, Some("clawdbot" | "moltbot")) && specifier.contains("/plugin-sdk") {
            return self.failure(
                "plugin/wrong-sdk-package",
                &format!("The host no longer answers to {shown}"),
            );
        }
        if !matches!(package, Some("openclaw" | "@openclaw")) {
            return None;
        }
        if PACKAGES.contains(&specifier) || MODULES.removed_specifiers.contains(&specifier) {
            return self.removed_root();
        }
        let name = sdk::subpath_of(specifier)?;
        let known = MODULES.subpaths.iter().find(|known| known.subpath == name);
        let is_own = id.is_some_and(|id| id.rsplit('/').next() == Some(name));
        match known.filter(|known| !known.removed) {
            None if is_own => self.failure("plugin/self-import", &format!("The plugin imports itself through {shown}, which the host does not export")),
            None => self.missing(name, known),
            Some(_) if is_own => Some(Finding::new(
                "plugin/self-import",
                format!("{shown} is the host's module of that name, not this plugin's own code."),
            )),
            Some(known) if known.deprecated => {
                let end = known.remove_after.map(|date| format!(" and may be removed after {date}"));
                let message = format!("{shown} is deprecated{}.", end.unwrap_or_default());
                Some(self.replaced(Finding::new("plugin/deprecated-import", message), &known.replacements))
            }
            Some(known) => known.private_local.then(|| {
                let message = format!("{shown} is meant for the host's own plugins: it loads, but ships no types and may change in any release.");
                Finding::new("plugin/private-import", message)
            }),
        }
    }

    /// A finding for an import that cannot resolve, as grave as the moment at which it is tried.
    fn failure(&self, rule: &'static str, cause: &str) -> Option<Finding> {
        let (severity, effect) = match self.timing {
            Timing::Load => (Severity::Error, ", so the host fails the plugin"),
            Timing::Later => (Severity::Warning, ", so this code throws when it runs"),
            Timing::Unused => (
                Severity::Warning,
                "; this import works only while it is compiled away",
            ),
            Timing::Tried | Timing::Types => return None,
        };
        Some(Finding::new(rule, format!("{cause}{effect}.")).severity(severity))
    }

    fn removed_root(&self) -> Option<Finding> {
        let specifier = &self.import.specifier;
        let finding = self.failure(
            "plugin/missing-sdk-import",
            &format!("{} is no longer exported", quoted(specifier)),
        )?;
        let is_in_core = |names: &Vec<String>| {
            names
                .iter()
                .all(|name| CORE_EXPORTS.contains(&name.as_str()))
        };
        Some(if specifier.ends_with("extension-api") {
            finding.help("Use the helpers under `api.runtime` that `register` receives.")
        } else if self.timing == Timing::Unused
            || self.import.names.as_ref().is_some_and(is_in_core)
        {
            self.replaced(finding, &["core"])
        } else {
            finding.help(format!("Import each name from its own subpath, such as `{SDK}/plugin-entry` or `{SDK}/core`."))
        })
    }

    fn missing(&self, name: &str, removed: Option<&Subpath>) -> Option<Finding> {
        let verb = if removed.is_some() {
            "is no longer exported"
        } else {
            "is not exported"
        };
        let finding = self.failure(
            "plugin/missing-sdk-import",
            &format!("{} {verb}", quoted(&self.import.specifier)),
        )?;
        let exported = MODULES
            .subpaths
            .iter()
            .filter(|known| !known.removed)
            .map(|known| known.subpath);
        Some(match removed {
            Some(removed) => self.replaced(finding, &removed.replacements),
            None => self.replaced(
                finding,
                nearest(name.trim_end_matches(".js"), exported).as_slice(),
            ),
        })
    }

    fn replaced(&self, finding: Finding, subpaths: &[&str]) -> Finding {
        match subpaths {
            [] => finding,
            [only] => finding
                .help(format!("Import from `{SDK}/{only}`."))
                .unsafe_fix(replace(
                    self.file,
                    self.import.span,
                    format!("{SDK}/{only}"),
                )),
            several => finding.help(format!(
                "Import from {}, under `{SDK}/`.",
                alternatives(several)
            )),
        }
    }
}
