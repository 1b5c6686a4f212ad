id: plugin/unknown-ui-hint
category: host
severity: warning
confidence: high
summary: >-
  `uiHints` describes a key that `configSchema` does not have.
why: The hint applies to nothing, so a label or a `sensitive` mark is lost.
fix: Add the key to `configSchema`, or remove the hint.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"type": "string"}}}, "uiHints": {"foldr": {"label": "Folder"}}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"sync": {"properties": {"url": {}}}}}, "uiHints": {"sync.url": {"label": "Server"}}}'
