id: plugin/removed-api
category: host
severity: error
confidence: high
summary: The plugin calls a `register…` method that the API object does not have.
why: >-
  The call throws, and the host fails the plugin. The separate memory methods were replaced by
  `registerMemoryCapability` and `registerEmbeddingProvider`.
fix: Use a method of today's plugin API.
flagged:
  - severity: error
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerMemoryPromptSection(build);
      }
  - severity: warning
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerMemoryRuntime?.(runtime);
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerMemoryCapability({ promptBuilder });
      }
  - severity: error
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        if (api.registerMemoryRuntime) api.registerMemoryRuntime(runtime);
      }
