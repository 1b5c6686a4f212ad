//! What the host takes at each path of `openclaw.json`, as far as credentials go.

use crate::host::secrets::targets::{self, matches, starts_with};

/// These take a ref, though no plan can write one there.
const OTHER_REF_PATHS: [&str; 8] = [
    "agents.defaults.sandbox.ssh.identityData",
    "agents.defaults.sandbox.ssh.certificateData",
    "agents.defaults.sandbox.ssh.knownHostsData",
    "agents.entries.*.sandbox.ssh.identityData",
    "agents.entries.*.sandbox.ssh.certificateData",
    "agents.entries.*.sandbox.ssh.knownHostsData",
    "gateway.controlUi.github.token",
    "gateway.remote.edgeAuth.*",
];

/// Maps of variables and headers, which hold credentials among other things but take only strings.
const STRING_MAPS: [&str; 14] = [
    "skills.entries.*.env.*",
    "env.vars.*",
    "hooks.internal.entries.*.env.*",
    "mcp.servers.*.env.*",
    "mcp.servers.*.headers.*",
    "secrets.providers.*.env.*",
    "models.providers.*.localService.env.*",
    "models.providers.*.models.*.headers.*",
    "agents.defaults.sandbox.docker.env.*",
    "agents.entries.*.sandbox.docker.env.*",
    "agents.entries.*.memory.search.remote.headers.*",
    "memory.search.remote.headers.*",
    "diagnostics.otel.headers.*",
    "tools.web.fetch.headers.*",
];

/// Below these, a plugin or a provider decides what is valid, and the host's own schema does not.
const OPEN_PATHS: [&str; 14] = [
    "plugins.entries.*.config",
    "skills.entries.*.config",
    "channels",
    "mcp.servers",
    "nodeHost.mcp.servers",
    "hooks.internal.entries",
    "cloudWorkers.profiles.*.settings",
    "tools.web.search",
    "messages.usageTemplate",
    "talk.providers",
    "talk.realtime.providers",
    "tts.providers",
    "tts.personas",
    "agents.entries.*.tts",
];

/// Credentials whose schema takes any object, so that a malformed ref fails only when it is used.
const ANY_OBJECT: [&str; 5] = [
    "channels.googlechat.serviceAccount",
    "channels.googlechat.accounts.*.serviceAccount",
    "plugins.entries.google.config",
    "plugins.entries.minimax.config",
    "plugins.entries.xai.config",
];
/// Credentials whose schema takes any value.
const ANY_VALUE: [&str; 2] = [
    "channels.discord.voice.realtime.providers",
    "channels.discord.accounts.*.voice.realtime.providers",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// A string or a ref. Unless it `is_validated`, a fresh host loads the config whatever is there.
    Credential {
        is_validated: bool,
    },
    /// A string, which may be a credential.
    TextOnly,
    Open,
    /// The schema fixes what goes here, and it is no ref.
    Fixed,
}

pub(super) fn of(path: &[String], is_object: bool) -> Slot {
    if let Some(target) = targets::at(path).filter(|target| !target.is_auth_profile()) {
        let is_under = |patterns: &[&str]| patterns.iter().any(|start| starts_with(start, path));
        let is_lax = is_under(&ANY_VALUE) || is_object && is_under(&ANY_OBJECT);
        Slot::Credential {
            is_validated: (target.stock || path[0] == "channels") && !is_lax,
        }
    } else if OTHER_REF_PATHS.iter().any(|pattern| matches(pattern, path))
        || is_media_request_credential(path)
    {
        Slot::Credential { is_validated: true }
    } else if targets::is_unsupported(path)
        || STRING_MAPS.iter().any(|pattern| matches(pattern, path))
    {
        Slot::TextOnly
    } else if OPEN_PATHS.iter().any(|pattern| starts_with(pattern, path))
        || path.iter().any(|key| key == "params")
    {
        Slot::Open
    } else {
        Slot::Fixed
    }
}

/// A media tool's `request` has the same credentials as a model provider's.
fn is_media_request_credential(path: &[String]) -> bool {
    let request = path
        .iter()
        .position(|key| key == "request")
        .filter(|_| starts_with("tools.media", path));
    request.is_some_and(|at| {
        let as_provider = ["models", "providers", "*"]
            .into_iter()
            .chain(path[at..].iter().map(String::as_str));
        targets::at(&as_provider.collect::<Vec<_>>()).is_some()
    })
}

/// Whether the name of a key, variable or header says that it holds a secret.
pub(super) fn is_secret_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase().replace(['-', '_'], "");
    let is_about_one = ["file", "path", "env", "url", "id", "mode", "header"]
        .iter()
        .any(|end| name.ends_with(end));
    let words = [
        "password",
        "passphrase",
        "secret",
        "apikey",
        "encryptkey",
        "privatekey",
        "accesskey",
        "credential",
    ];
    let endings = ["token", "authorization", "cookie", "serviceaccount"];
    !is_about_one
        && name != "secrets"
        && (words.iter().any(|word| name.contains(word))
            || endings.iter().any(|end| name.ends_with(end)))
}

/// Whether a string at a credential's path is a secret. Certificates and most headers are not.
pub(super) fn holds_secret(path: &[String]) -> bool {
    match path {
        [.., map, name] if matches!(map.as_str(), "headers" | "env" | "vars") => {
            is_secret_name(name)
                || name
                    .to_ascii_lowercase()
                    .replace('-', "_")
                    .ends_with("_key")
        }
        [.., name] => !matches!(
            name.as_str(),
            "ca" | "cert" | "certificateData" | "knownHostsData" | "sessionKey"
        ),
        [] => false,
    }
}

/// Whether a model provider's `apiKey` only tells the host where else to find its credentials.
pub(super) fn is_marker(path: &[String], value: &str) -> bool {
    let words = [
        "minimax-oauth",
        "codex-app-server",
        "gcp-vertex-credentials",
        "secretref-managed",
        "AWS_PROFILE",
        "AWS_ACCESS_KEY_ID",
        "AWS_BEARER_TOKEN_BEDROCK",
    ];
    let local_servers = ["ollama", "lmstudio", "custom", "apple-fm"];
    let is_variable = value.ends_with("_API_KEY")
        && !value.contains(char::is_lowercase)
        && !value.starts_with(['$', '_']);
    matches("models.providers.*.apiKey", path)
        && (words.contains(&value)
            || is_variable
            || value.starts_with("oauth:")
            || value.starts_with("openclaw:")
            || value
                .strip_suffix("-local")
                .is_some_and(|server| local_servers.contains(&server)))
}
