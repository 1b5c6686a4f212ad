id: plugin-publish/missing-field
category: publish
severity: error
confidence: high
summary: A code plugin does not say which host it is for and was built against.
why: >-
  The host needs neither `openclaw.compat.pluginApi` nor `openclaw.build.openclawVersion`, but
  ClawHub requires both.
fix: Add both under `openclaw` in `package.json`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "compat": {"pluginApi": ">=2026.9.6"}, "build": {"openclawVersion": "2026.9.6"}}}'
    index.js: 'export default { register(api) {} };'
