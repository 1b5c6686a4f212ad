id: plugin/unread-manifest
category: host
severity: warning
confidence: high
summary: The plugin has a manifest that the host does not read.
why: >-
  Tutorials and earlier releases use `plugin.manifest.yaml` and `clawdbot.plugin.json`. This host
  reads neither, and a bundle's manifest wins over a native one unless `openclaw.extensions` is set.
fix: Move what it says into `openclaw.plugin.json`, and delete it.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    plugin.manifest.yaml: 'id: notes'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: 'export default { register(api) {} };'
    .claude-plugin/plugin.json: '{}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
