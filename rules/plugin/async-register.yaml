id: plugin/async-register
category: host
severity: error
confidence: high
summary: >-
  `register` is asynchronous.
why: The host fails a plugin whose `register` returns a promise.
fix: >-
  Register everything at once, and do the slow work in the `start` of a service or in a
  `gateway_start` hook.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { async register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { definePluginEntry } from "openclaw/plugin-sdk/plugin-entry";
      async function start(api) {}
      export default definePluginEntry({ id: "notes", register: (api) => start(api) });
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerService({ id: "sync", async start() {} });
      }
