id: plugin/invalid-field
category: host
severity: error
confidence: high
summary: A field that the host checks strictly is missing or has a value that it refuses.
why: >-
  One fault in `configSchema`, `categories`, `backupResources`, `dashboard`, `controlUi`, `themes`
  or the entry lists of `package.json` refuses the whole plugin.
fix: Give the field the form that the message names.
flagged:
  - openclaw.plugin.json: '{"id": "notes"}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "categories": ["productivty"]}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "dashboard": null}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "controlUi": {"entry": "dist/main.js"}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": []}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "categories": ["productivity"], "controlUi": {"entry": "./dist/ui/main.js"}}'
