id: plugin/id-mismatch
category: host
severity: error
confidence: high
summary: The entry exports an id other than the manifest's.
why: The host compares the two exactly, letter case included, and fails the plugin.
fix: Use one id in both places, or leave it out of the entry.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { definePluginEntry } from "openclaw/plugin-sdk/plugin-entry";
      export default definePluginEntry({ id: "my-notes", register() {} });
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { id: "notes", register() {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { id: process.env.ID, register() {} };'
