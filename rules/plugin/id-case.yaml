id: plugin/id-case
category: host
severity: warning
confidence: high
summary: The plugin's id has capital letters.
why: >-
  The plugin installs, but its config key is lower-cased and then reported as not found. Next to a
  plugin whose id differs only in case, both are refused.
fix: Write the id in lower case.
flagged:
  - openclaw.plugin.json: '{"id": "Notes", "configSchema": {}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
