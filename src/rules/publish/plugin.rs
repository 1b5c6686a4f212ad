//! What the registry would refuse in a plugin.

use std::collections::{BTreeSet, HashSet};

use super::plugin_files;
use crate::host::plugin::files::{names, normalize, trimmed};
use crate::host::plugin::manifest::is_lowercase_id;
use crate::host::plugin::{MANIFEST, PACKAGE_JSON, Plugin, built_candidates, bundle};
use crate::model::Severity;
use crate::parse::Node;
use crate::parse::json::{self, Dialect};
use crate::rules::plugin::{declared_paths, local_imports, quoted};
use crate::rules::{Context, Finding};
use crate::settings::Publish;

const MIB: u64 = 1024 * 1024;
const MAX_LOOSE_FILE_BYTES: u64 = 10 * MIB;
/// Loose files go in one request, whose limit is lower than the one on their total.
const MAX_REQUEST_BYTES: u64 = 18 * MIB;
const MAX_TARBALL_BYTES: u64 = 120 * MIB;
const MAX_TARBALL_FILES: usize = 10_000;

pub(super) fn check(cx: &Context) {
    let (Some(plugin), Some(publish)) = (&cx.host.plugin, &cx.settings.publish) else {
        return;
    };
    let package_json = plugin.package_json.as_ref().map(|document| &document.root);
    // Unlike the host, the registry takes any folder with a bundle manifest for a bundle.
    let is_code =
        plugin.bundle.is_none() && !bundle::MANIFESTS.iter().any(|path| cx.package.exists(path));
    let limit = cx.settings.limits.package_files.max(MAX_TARBALL_FILES + 1);
    let uploads = match is_code {
        true => plugin_files::packed(cx.package, package_json, limit),
        false => plugin_files::loose(cx.package, limit),
    };

    let release = Release {
        cx,
        plugin,
        publish,
        package_json,
        is_code,
        uploads,
    };
    release.name();
    release.version();
    release.manifest();
    release.left_out();
    release.size();
    if is_code {
        release.compatibility();
        release.built_output();
        release.source();
    }
    let uploads = Vec::from_iter(release.uploads);
    super::secrets::check(cx, &uploads);
    cx.notes.borrow_mut().uploads = Some(uploads);
}

struct Release<'a> {
    cx: &'a Context<'a>,
    plugin: &'a Plugin,
    publish: &'a Publish,
    package_json: Option<&'a Node>,
    is_code: bool,
    uploads: BTreeSet<String>,
}

impl Release<'_> {
    /// Reports at a key of `package.json`, or as near to it as there is anything.
    fn report_at(&self, path: &[&str], finding: Finding) {
        let nearest = self.package_json.map(|root| {
            path.iter()
                .fold(root, |node, key| node.get(key).unwrap_or(node))
        });
        self.cx.report(match nearest {
            Some(node) => finding.at(PACKAGE_JSON, node.span),
            None => finding,
        });
    }

    /// The value to publish with: the flag's, which a tarball must agree with, or else its own.
    fn chosen<'s>(
        &'s self,
        rule: &'static str,
        key: &str,
        flag: Option<&'s str>,
    ) -> Option<&'s str> {
        let own = self.package_json.and_then(|root| trimmed(root.get(key)?));
        let message = match (own, flag) {
            // A code plugin with no `package.json` is already reported as one that does not install.
            _ if !self.is_code || self.package_json.is_none() => return flag.or(own),
            (None, _) => format!("`package.json` has no `{key}`, which ClawHub requires."),
            (Some(own), Some(flag)) if own != flag => {
                format!(
                    "`{key}` is {} but the release is to have {}, so ClawHub refuses it.",
                    quoted(own),
                    quoted(flag)
                )
            }
            _ => return own,
        };
        self.report_at(&[key], Finding::new(rule, message));
        None
    }

    fn name(&self) {
        const RULE: &str = "plugin-publish/name";
        let Some(name) = self.chosen(RULE, "name", self.publish.slug.as_deref()) else {
            return;
        };
        let is_part = |part| is_lowercase_id(part, "._-");
        let is_valid = match name
            .strip_prefix('@')
            .and_then(|scoped| scoped.split_once('/'))
        {
            Some((scope, name)) => is_part(scope) && is_part(name),
            None => is_part(name),
        };
        if !is_valid || name == "publish" {
            let cause = if is_valid {
                "it is reserved"
            } else {
                "it is not a lower-case npm name"
            };
            self.report_at(
                &["name"],
                Finding::new(
                    RULE,
                    format!("ClawHub refuses the name {}: {cause}.", quoted(name)),
                ),
            );
        }
    }

    fn version(&self) {
        const RULE: &str = "plugin-publish/version";
        let version = self.chosen(RULE, "version", self.publish.version.as_deref());
        let is_semver =
            |version: &str| semver::Version::parse(version.trim_start_matches('v')).is_ok();
        if let Some(version) = version.filter(|version| self.is_code && !is_semver(version)) {
            let message = format!(
                "ClawHub refuses the version {}: it is not semver.",
                quoted(version)
            );
            self.report_at(&["version"], Finding::new(RULE, message));
        }
    }

    fn manifest(&self) {
        let Some(file) = self.cx.package.file(MANIFEST) else {
            if self.plugin.bundle.is_some() {
                let message = format!(
                    "ClawHub requires `{MANIFEST}` in a bundle too, though the host does not."
                );
                self.cx.report(
                    Finding::new("plugin-publish/manifest-missing", message).in_file(MANIFEST),
                );
            }
            return;
        };
        if let Err(error) = json::parse(&file.text, Dialect::Strict)
            && json::parse(&file.text, Dialect::Json5).is_ok()
        {
            let (severity, effect) = match self.is_code {
                true => (Severity::Error, "refuses the package"),
                false => (Severity::Warning, "passes the manifest over"),
            };
            let message = format!(
                "The host takes JSON5 here, but ClawHub's client reads only strict JSON and {effect}."
            );
            let finding = Finding::new("plugin-publish/manifest-json5", message);
            self.cx
                .report(finding.at(MANIFEST, error.span).severity(severity));
        }
    }

    fn compatibility(&self) {
        let Some(metadata) = self
            .plugin
            .metadata()
            .filter(|metadata| metadata.as_object().is_some())
        else {
            return;
        };
        let host = self
            .cx
            .settings
            .host
            .version
            .as_deref()
            .unwrap_or(crate::host::VERSION);
        for (group, key, value) in [
            ("compat", "pluginApi", format!(">={host}")),
            ("build", "openclawVersion", host.to_owned()),
        ] {
            let node = metadata.get(group).and_then(|group| group.get(key));
            // The host's own rule speaks of a `pluginApi` that is there but malformed.
            if node.is_none() || key != "pluginApi" && node.and_then(trimmed).is_none() {
                let message =
                    format!("ClawHub refuses a code plugin without `openclaw.{group}.{key}`.");
                let help = format!(
                    "Add `\"{group}\": {{ \"{key}\": \"{value}\" }}` under `openclaw`, with the version that you test against."
                );
                self.report_at(
                    &["openclaw", group, key],
                    Finding::new("plugin-publish/missing-field", message).help(help),
                );
            }
        }
    }

    fn source(&self) {
        let root = self.cx.package.root;
        if !root
            .folder
            .ancestors()
            .any(|folder| root.tree.kind(&folder.join(".git")).is_some())
        {
            let message = "ClawHub requires a source repository and commit, and this folder is in no git repository to take them from.";
            self.cx
                .report(Finding::new("plugin-publish/source-unknown", message));
        }
    }

    fn left_out(&self) {
        let (cx, package) = (self.cx, self.cx.package);
        let help = match self.package_json.and_then(|root| root.get("files")) {
            _ if !self.is_code => "Remove the pattern that matches it from `.clawhubignore`.",
            Some(_) => "Add it to `files` in `package.json`.",
            None => {
                "List what should ship under `files` in `package.json`: without that, npm obeys `.npmignore`, or else `.gitignore`."
            }
        };
        let mut needed = vec![(MANIFEST.to_owned(), "manifest", None)];
        let own_manifest = self
            .plugin
            .bundle
            .as_ref()
            .and_then(|bundle| bundle.manifest.as_ref());
        needed.extend(own_manifest.map(|manifest| (manifest.file.path.clone(), "manifest", None)));
        for entry in self.plugin.entries.iter().chain(&self.plugin.setup_entry) {
            needed.push((
                entry.file.clone(),
                "entry",
                entry.span.map(|span| (PACKAGE_JSON.to_owned(), span)),
            ));
        }
        // An import is worth naming only once the file that has it ships.
        for import in local_imports(package, self.plugin)
            .into_iter()
            .filter(|import| self.uploads.contains(&import.importer))
        {
            needed.push((
                import.path,
                "imported file",
                Some((import.importer, import.span)),
            ));
        }
        for declared in declared_paths(self.plugin) {
            let place = Some((declared.manifest.to_owned(), declared.span));
            needed
                .extend(normalize(package, declared.path).map(|path| (path, declared.what, place)));
        }
        needed.extend(
            cx.host
                .skills
                .iter()
                .map(|skill| (skill.path.clone(), "skill", None)),
        );

        let mut reported = HashSet::new();
        for (path, what, place) in needed {
            let is_covered = path
                .match_indices('/')
                .any(|(at, _)| reported.contains(&path[..at]));
            if is_covered
                || self.ships(&path)
                || !package.exists(&path)
                || !reported.insert(path.clone())
            {
                continue;
            }
            let message = format!(
                "The {what} {} would be left out of the upload.",
                quoted(&path)
            );
            let finding = Finding::new("plugin-publish/file-left-out", message).help(help);
            cx.report(match place {
                Some((file, span)) => finding.at(&file, span),
                None => finding.in_file(&path),
            });
        }
    }

    /// Whether a file, or anything in a folder, uploads.
    fn ships(&self, path: &str) -> bool {
        let folder = format!("{path}/");
        let next = self.uploads.range(folder.clone()..).next();
        path.is_empty()
            || self.uploads.contains(path)
            || next.is_some_and(|next| next.starts_with(&folder))
    }

    /// The host also finds built output under `dist/src`; the registry does not look there.
    fn built_output(&self) {
        let list = |key| {
            self.plugin
                .metadata()
                .and_then(|metadata| metadata.get(key))
        };
        if names(list("runtimeExtensions")).next().is_some() {
            return;
        }
        for (written, span) in names(list("extensions")) {
            let candidates = built_candidates(written)
                .into_iter()
                .filter(|path| self.ships(path));
            let (hidden, seen): (Vec<_>, Vec<_>) =
                candidates.partition(|path| path.starts_with("dist/src/"));
            if let Some(built) = hidden.first().filter(|_| seen.is_empty()) {
                let message = format!(
                    "ClawHub does not look for built output at {}, so it refuses {} as not built.",
                    quoted(built),
                    quoted(written)
                );
                self.cx.report(
                    Finding::new("plugin-publish/built-output", message).at(PACKAGE_JSON, span),
                );
            }
        }
    }

    fn size(&self) {
        let root = self.cx.package.root;
        let report = |message: String| Finding::new("plugin-publish/too-large", message);
        let mut total = 0;
        for path in &self.uploads {
            let size = root
                .tree
                .read(&root.folder.join(path), 0)
                .map_or(0, |(_, size)| size);
            if !self.is_code && size > MAX_LOOSE_FILE_BYTES {
                let message = format!(
                    "{} is over ClawHub's limit of {} MiB a file.",
                    quoted(path),
                    MAX_LOOSE_FILE_BYTES / MIB
                );
                self.cx.report(report(message).in_file(path));
            }
            total += size;
        }
        let mebibytes = total.div_ceil(MIB);
        if !self.is_code && total > MAX_REQUEST_BYTES {
            self.cx.report(report(format!(
                "The files come to {mebibytes} MiB, over ClawHub's limit of {} MiB a request.",
                MAX_REQUEST_BYTES / MIB
            )));
        } else if self.is_code && self.uploads.len() > MAX_TARBALL_FILES {
            self.cx.report(report(format!(
                "The tarball would hold more than ClawHub's limit of {MAX_TARBALL_FILES} files."
            )));
        } else if total > MAX_TARBALL_BYTES {
            let message = format!(
                "The files come to {mebibytes} MiB, and ClawHub refuses a tarball that does not compress to {} MiB.",
                MAX_TARBALL_BYTES / MIB
            );
            self.cx.report(report(message).severity(Severity::Warning));
        }
    }
}
