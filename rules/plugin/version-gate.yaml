id: plugin/version-gate
category: host
severity: error
confidence: high
summary: >-
  `install.minHostVersion` or `compat.pluginApi` is malformed, or the host does not satisfy it.
why: >-
  A failed gate skips the plugin at load and refuses the install. The host's ranges are not npm's:
  `||` and a space after an operator always fail.
fix: >-
  Write a floor that the host meets, such as `>=2026.3.24`, or judge against another host with
  `--host-version`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "install": {"minHostVersion": "2026.3.22"}}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "compat": {"pluginApi": ">= 2026.3.24"}}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "compat": {"pluginApi": "2026.3.24"}}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "compat": {"pluginApi": "2026.3"}, "install": {"minHostVersion": ">=2026.3.24-beta.2"}}}'
    index.js: 'export default { register(api) {} };'
