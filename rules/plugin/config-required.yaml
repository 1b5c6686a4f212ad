id: plugin/config-required
category: host
severity: warning
confidence: high
summary: >-
  `configSchema` requires a key that has no default.
why: >-
  The host checks the config before it imports the entry, so a fresh install fails until the key is
  set.
fix: Give the key a `default`, or make it optional and check for it where it is needed.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"type": "string"}}, "required": ["folder"]}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"default": "notes"}}, "required": ["folder"]}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"type": "string"}}, "required": ["folder"]}}'
    openclaw-config: '{plugins: {entries: {notes: {config: {folder: "notes"}}}}}'
