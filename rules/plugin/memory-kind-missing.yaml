id: plugin/memory-kind-missing
category: host
severity: error
confidence: high
summary: A plugin that is not of the kind `memory` calls `registerMemoryCapability`.
why: The host lets only memory plugins make this call. In any other it throws, which fails the plugin.
fix: >-
  Add `"kind": "memory"` to the manifest. To add to another plugin's memory instead, use
  `registerMemoryPromptSupplement` or `registerMemoryCorpusSupplement`.
flagged:
  - severity: error
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { definePluginEntry } from "openclaw/plugin-sdk/plugin-entry";
      export default definePluginEntry({ register(api) { api.registerMemoryCapability({}); } });
  - severity: warning
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        try { api.registerMemoryCapability({}); } catch {}
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "kind": ["context-engine", "memory"]}'
    index.js: 'export default (api) => { api.registerMemoryCapability({}); };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { definePluginEntry } from "openclaw/plugin-sdk/plugin-entry";
      export default definePluginEntry({ kind: "memory", register(api) { api.registerMemoryCapability({}); } });
