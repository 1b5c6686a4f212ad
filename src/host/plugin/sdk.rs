//! What the plugin SDK offers: its import paths, hooks and registration methods.

use std::sync::LazyLock;

use serde::Deserialize;

/// The host answers to both names.
pub const PACKAGES: [&str; 2] = ["openclaw/plugin-sdk", "@openclaw/plugin-sdk"];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Subpath {
    pub subpath: &'static str,
    pub removed: bool,
    pub deprecated: bool,
    pub private_local: bool,
    pub remove_after: Option<&'static str>,
    #[serde(default)]
    pub replacements: Vec<&'static str>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "'de: 'static"))]
pub struct Modules {
    pub removed_specifiers: Vec<&'static str>,
    pub subpaths: Vec<Subpath>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Hook {
    pub name: &'static str,
    pub conversation_access: bool,
    pub prompt_injection: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", bound(deserialize = "'de: 'static"))]
pub struct Hooks {
    pub typed: Vec<Hook>,
    pub removed: Vec<&'static str>,
    pub internal_event_families: Vec<&'static str>,
    pub internal_events: Vec<&'static str>,
    pub reserved_rpc_prefixes: Vec<&'static str>,
}

pub static MODULES: LazyLock<Modules> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../data/sdk-subpaths.json"))
        .expect("the table is valid")
});

pub static HOOKS: LazyLock<Hooks> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../data/hooks.json")).expect("the table is valid")
});

impl Hooks {
    pub fn typed(&self, name: &str) -> Option<&Hook> {
        self.typed.iter().find(|hook| hook.name == name)
    }

    pub fn is_internal(&self, name: &str) -> bool {
        self.internal_events.contains(&name) || self.internal_event_families.contains(&name)
    }
}

/// What follows the SDK's package name in an import.
pub fn subpath_of(specifier: &str) -> Option<&str> {
    PACKAGES
        .iter()
        .find_map(|package| specifier.strip_prefix(package)?.strip_prefix('/'))
}

/// The `register…` methods of the API object, without that prefix.
#[rustfmt::skip]
pub const REGISTRARS: &[&str] = &[
    "AgentEventSubscription", "AgentHarness", "AgentToolResultMiddleware", "AutoEnableProbe",
    "BoardWidgetContentKind", "Channel", "Cli", "CliBackend", "CodexAppServerExtensionFactory",
    "Command", "CompactionProvider", "ConfigMigration", "ContextEngine", "ControlUiDescriptor",
    "DecisionProvider", "DetachedTaskRuntime", "EmbeddingProvider", "GatewayAccessPolicy",
    "GatewayDiscoveryService", "GatewayMethod", "Hook", "HostedMediaResolver", "HttpRoute",
    "ImageGenerationProvider", "InteractiveHandler", "McpServerConnectionResolver",
    "MediaUnderstandingProvider", "MemoryCapability", "MemoryCorpusSupplement",
    "MemoryPromptPreparation", "MemoryPromptSupplement", "MigrationProvider",
    "ModelCatalogProvider", "MusicGenerationProvider", "NodeCliFeature", "NodeHostCommand",
    "NodeInvokePolicy", "Provider", "RealtimeTranscriptionProvider", "RealtimeVoiceProvider",
    "Reload", "RuntimeLifecycle", "SecurityAuditCollector", "Service", "SessionAction",
    "SessionCatalog", "SessionExtension", "SessionSchedulerJob", "SpeechProvider", "TextTransforms",
    "Tool", "ToolMetadata", "TranscriptSourceProvider", "TrustedToolPolicy",
    "VideoGenerationProvider", "WebFetchProvider", "WebSearchProvider", "WidgetPresenter",
    "WorkerProvider",
];

/// Methods of earlier releases, each with the one that took its place.
pub const REMOVED_METHODS: [(&str, &str); 5] = [
    ("registerMemoryPromptSection", "registerMemoryCapability"),
    ("registerMemoryFlushPlan", "registerMemoryCapability"),
    ("registerMemoryRuntime", "registerMemoryCapability"),
    (
        "registerMemoryEmbeddingProvider",
        "registerEmbeddingProvider",
    ),
    ("registerHttpHandler", "registerHttpRoute"),
];

pub fn is_registrar(method: &str) -> bool {
    method
        .strip_prefix("register")
        .is_some_and(|rest| REGISTRARS.contains(&rest))
}

/// The SDK's helpers that build an entry from an object of options.
pub const ENTRY_HELPERS: [&str; 6] = [
    "definePluginEntry",
    "defineChannelPluginEntry",
    "defineBundledChannelEntry",
    "defineSingleProviderPluginEntry",
    "defineToolPlugin",
    "defineFeaturePlugin",
];

/// The options of those helpers that are called with the API object.
pub const API_CALLBACKS: [&str; 5] = [
    "register",
    "registerFull",
    "registerCliMetadata",
    "registerCapabilities",
    "setup",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_parse_and_name_only_exported_replacements() {
        assert!(HOOKS.typed("before_tool_call").is_some());
        for name in MODULES.subpaths.iter().flat_map(|path| &path.replacements) {
            let mut exported = MODULES.subpaths.iter().filter(|path| !path.removed);
            assert!(exported.any(|path| path.subpath == *name), "{name}");
        }
    }
}
