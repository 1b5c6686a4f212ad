id: plugin/kind-ignored
category: host
severity: warning
confidence: high
summary: >-
  `kind` is neither `memory` nor `context-engine`.
why: >-
  Those two name the host's exclusive slots. Any other kind, `channel` included, is dropped without
  a message.
fix: Remove `kind`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "kind": "channel"}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "kind": ["memory", "context-engine"]}'
