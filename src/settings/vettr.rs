//! Reads skill-vettr's JSON settings.

use super::document::{Document, Field};
use super::file::SettingsFile;
use crate::error::Result;

const WRAPPER: &str = "skill-vettr";
const KEYS: &[&str] = &[
    "maxRiskScore",
    "allowedHosts",
    "maxNetworkCalls",
    "requireAuthor",
    "blockObfuscation",
    "checkTyposquatting",
    "blockedAuthors",
    "blockedPackages",
    "typosquatTargets",
    "trustVettrignore",
    "allowCwd",
    "autoVet",
];
const OBFUSCATION_RULES: &[&str] = &[
    "hidden",
    "code/obfuscated",
    "code/encoded-name",
    "code/minified",
];
const TYPOSQUAT_RULES: &[&str] = &["supply/typosquat", "supply/dependency-typosquat"];

pub(super) fn read(document: &Document) -> Result<SettingsFile> {
    let root = document.json()?;
    let mut fields = document.root(&root).members()?;
    // Beside the wrapper stand other tools' settings.
    if let Some(wrapper) = fields.iter().find(|field| field.key == WRAPPER) {
        fields = wrapper.members()?;
    }
    let mut file = SettingsFile::default();
    let settings = &mut file.settings;
    let policy = &mut settings.policy;
    let mut switch = |field: &Field, rules: &[&str]| -> Result<()> {
        if !field.flag()? {
            let names = rules.iter().map(ToString::to_string);
            settings.selection.file.ignore.extend(names);
        }
        Ok(())
    };
    for field in &fields {
        match field.key {
            "maxRiskScore" => policy.max_risk_score = Some(field.whole(0..=100)?),
            "allowedHosts" => {
                let hosts = field.texts()?;
                policy.allowed_hosts = Some(hosts.iter().map(|host| host.to_lowercase()).collect());
            }
            "maxNetworkCalls" => policy.max_network_calls = Some(field.whole(0..=u64::MAX)?),
            "requireAuthor" => policy.require_author = field.flag()?,
            "blockObfuscation" => switch(field, OBFUSCATION_RULES)?,
            "checkTyposquatting" => switch(field, TYPOSQUAT_RULES)?,
            "blockedAuthors" => policy.blocked_authors = field.texts()?,
            "blockedPackages" => policy.blocked_packages = field.texts()?,
            "typosquatTargets" => policy.typosquat_targets = field.texts()?,
            "trustVettrignore" => settings.trust_ignore = field.flag()?,
            "allowCwd" => policy.allow_cwd = Some(field.flag()?),
            // The host's install gate took its place, and is set up in the host.
            "autoVet" | "$schema" => {}
            _ => return Err(field.unknown_key(&[KEYS, &[WRAPPER]].concat())),
        }
    }
    Ok(file)
}
