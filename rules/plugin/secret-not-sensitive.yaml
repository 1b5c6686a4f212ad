id: plugin/secret-not-sensitive
category: host
severity: warning
confidence: medium
summary: A config key that looks like a secret is not marked sensitive.
why: >-
  The mark tells settings forms to mask the value and the host to redact it, whatever the key is
  called.
fix: >-
  Set `sensitive` under `uiHints` for the key: `true`, or `false` if it is no secret.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"apiKey": {"type": "string"}}}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"apiKey": {"type": "string"}}}, "uiHints": {"apiKey": {"sensitive": true}}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"maxTokens": {"type": "integer"}, "tokenFile": {"type": "string"}}}}'
