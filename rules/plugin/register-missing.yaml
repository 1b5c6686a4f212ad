id: plugin/register-missing
category: host
severity: error
confidence: high
summary: The entry exports no `register` function.
why: >-
  The host takes a default export with `register`, a default function or a named `register` export.
  It no longer calls `activate`.
fix: Export `definePluginEntry({ id, register(api) { … } })` as the default.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { activate(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export const plugin = { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export function register(api) {}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.cjs: 'module.exports = (api) => {};'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { make } from "framework";
      export default make();
