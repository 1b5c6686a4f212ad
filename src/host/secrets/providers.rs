//! The providers that refs are resolved by, as plans upsert them and configs list them.

use super::document::members;
use super::fault::{Checker, Expected, Part};
use super::refs::SOURCES;
use crate::parse::Node;

const TIMEOUT: Expected = Expected::Count(120_000);
const BYTES: Expected = Expected::Count(20 * 1024 * 1024);
#[rustfmt::skip]
const EXEC_KEYS: &[&str] = &[
    "source", "command", "args", "timeoutMs", "noOutputTimeoutMs", "maxOutputBytes", "jsonOnly", "env", "passEnv",
    "trustedDirs",
];

pub(super) fn check(checker: &mut Checker, provider: &Node) {
    checker.part = Part::Provider;
    if !checker.value(provider, Expected::Object) {
        return;
    }
    match checker
        .required(provider, "source", Expected::OneOf(SOURCES))
        .and_then(Node::as_str)
    {
        Some("env") => {
            checker.only_keys(provider, &["source", "allowlist"]);
            checker.list(
                provider,
                "allowlist",
                Expected::ShortList(256),
                Expected::EnvId,
            );
        }
        Some("file") => {
            checker.only_keys(
                provider,
                &["source", "path", "mode", "timeoutMs", "maxBytes"],
            );
            checker.required(provider, "path", Expected::NonEmptyText);
            checker.optional(provider, "mode", Expected::OneOf(&["json", "singleValue"]));
            checker.optional(provider, "timeoutMs", TIMEOUT);
            checker.optional(provider, "maxBytes", BYTES);
        }
        Some("exec") if provider.get("pluginIntegration").is_some() => {
            check_integration(checker, provider)
        }
        Some("exec") => check_command(checker, provider),
        Some(_) => checker.only_keys(provider, &["source"]),
        None => {}
    }
}

fn check_integration(checker: &mut Checker, provider: &Node) {
    const KEYS: &[&str] = &["pluginId", "integrationId"];
    checker.only_keys(provider, &["source", "pluginIntegration"]);
    if let Some(integration) = checker.required(provider, "pluginIntegration", Expected::Object) {
        let mut checker = checker.at("pluginIntegration");
        checker.only_keys(integration, KEYS);
        for key in KEYS {
            checker.required(integration, key, Expected::SizedText(1, 128));
        }
    }
}

fn check_command(checker: &mut Checker, provider: &Node) {
    checker.only_keys(provider, EXEC_KEYS);
    checker.required(provider, "command", Expected::Command);
    checker.list(
        provider,
        "args",
        Expected::ShortList(128),
        Expected::SizedText(0, 1024),
    );
    checker.optional(provider, "timeoutMs", TIMEOUT);
    checker.optional(provider, "noOutputTimeoutMs", TIMEOUT);
    checker.optional(provider, "maxOutputBytes", BYTES);
    checker.optional(provider, "jsonOnly", Expected::Boolean);
    checker.list(
        provider,
        "passEnv",
        Expected::ShortList(128),
        Expected::EnvId,
    );
    checker.list(
        provider,
        "trustedDirs",
        Expected::ShortList(64),
        Expected::AbsolutePath,
    );
    let variables = checker
        .optional(provider, "env", Expected::Object)
        .map(members);
    // The host's validator skips a `__proto__` entry of a map, whatever it holds.
    for variable in variables
        .into_iter()
        .flatten()
        .filter(|variable| variable.key != "__proto__")
    {
        checker
            .at("env")
            .at(&variable.key)
            .value(&variable.node, Expected::Text);
    }
}
