id: plugin/invalid-schema
category: host
severity: error
confidence: high
summary: >-
  `configSchema` is not valid JSON Schema.
why: >-
  The plugin is discovered and installs, but the host checks the schema before it imports the entry
  and then fails the plugin.
fix: Give the keyword the form that the message names.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"limit": {"type": "int"}}}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"folder": {"required": true}}}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"sync": {"$ref": "#/$defs/sync"}}}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {"type": "object", "properties": {"type": {"$ref": "#/$defs/name"}}, "$defs": {"name": {"type": ["string", "null"]}}}}'
