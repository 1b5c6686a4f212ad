id: plugin-publish/name
category: publish
severity: error
confidence: high
summary: ClawHub would refuse the plugin's package name.
why: >-
  It takes a lower-case npm name other than `publish`, and for a code plugin the same name as in
  `package.json`.
fix: >-
  Set `name` in `package.json` to `name` or `@your-handle/name`, in lower-case letters, digits, `.`,
  `_` and `-`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"name": "My Notes", "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"name": "notes", "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    slug: minutes
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"name": "@team/notes", "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
