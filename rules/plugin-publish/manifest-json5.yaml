id: plugin-publish/manifest-json5
category: publish
severity: error
confidence: high
summary: The manifest is JSON5.
why: >-
  The host accepts comments and trailing commas. ClawHub's client does not: it refuses a code
  plugin, and takes nothing from the manifest of a bundle.
fix: Write the manifest as strict JSON.
flagged:
  - severity: error
    openclaw.plugin.json: '{id: ''notes'', configSchema: {}}'
  - severity: warning
    openclaw.plugin.json: '{id: ''notes'', configSchema: {}}'
    .claude-plugin/plugin.json: '{"name": "notes"}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
