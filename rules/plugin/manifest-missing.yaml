id: plugin/manifest-missing
category: host
severity: error
confidence: high
summary: A native plugin has no `openclaw.plugin.json`.
why: >-
  The host reads the manifest before any code, under that name only, and refuses a plugin without
  it.
fix: Add `openclaw.plugin.json` with an `id` and a `configSchema`, which may be `{}`.
flagged:
  - package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    kind: plugin
  - clawdbot.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { register(api) {} };'
    kind: plugin
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
  - .claude-plugin/plugin.json: '{"name": "notes"}'
    kind: plugin
