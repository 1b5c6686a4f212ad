id: plugin/extensions-missing
category: host
severity: error
confidence: high
summary: >-
  `package.json` does not name the plugin's entry under `openclaw.extensions`.
why: >-
  The installer refuses such a package. From a load path the host falls back to an index file; it
  never reads `main`.
fix: >-
  Put `"openclaw": { "extensions": ["./index.js"] }` in `package.json`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"main": "lib/main.js"}'
    lib/main.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
