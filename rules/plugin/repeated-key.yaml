id: plugin/repeated-key
category: host
severity: warning
confidence: high
summary: A manifest sets one key twice.
why: The last value wins, and the host does not mention the first.
fix: Merge the two values.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "providers": ["a"], "providers": ["b"]}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "providers": ["a", "b"]}'
