id: plugin/invalid-id
category: host
severity: error
confidence: high
summary: The manifest's `id` is missing, reserved, or cannot be installed.
why: The host needs an id to load a plugin, and names its install folder after it.
fix: Write `name` or `@scope/name`, with no backslash or other slash.
flagged:
  - openclaw.plugin.json: '{"configSchema": {}}'
  - openclaw.plugin.json: '{"id": "Node-MCP", "configSchema": {}}'
  - openclaw.plugin.json: '{"id": "team/notes", "configSchema": {}}'
clean:
  - openclaw.plugin.json: '{"id": "@team/notes", "configSchema": {}}'
