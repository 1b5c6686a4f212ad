id: plugin-publish/manifest-json5
category: publish
severity: warning
confidence: high
summary: The manifest is JSON5.
why: >-
  The host accepts comments and trailing commas. ClawHub's client does not, and treats the manifest
  as absent.
fix: Write the manifest as strict JSON.
flagged:
  - openclaw.plugin.json: '{id: ''notes'', configSchema: {}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
