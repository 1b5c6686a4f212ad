id: plugin/config-refused
category: host
severity: error
confidence: high
summary: >-
  The plugin's config in the file given with `--openclaw-config` does not satisfy its schema.
why: The host fails the plugin before it imports the entry.
fix: Correct the value under `plugins.entries.<id>.config`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"type": "string"}}, "required": ["folder"]}}'
    openclaw-config: '{plugins: {entries: {notes: {config: {folder: 3}}}}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"type": "string"}}, "required": ["folder"]}}'
    openclaw-config: '{plugins: {entries: {notes: {config: {folder: "notes"}}}}}'
