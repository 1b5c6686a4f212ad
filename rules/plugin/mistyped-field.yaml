id: plugin/mistyped-field
category: host
severity: warning
confidence: high
summary: An optional manifest field has a value of the wrong type.
why: The host drops the value without a message. A lone string in place of a list is dropped too.
fix: Give the field the type that the message names.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "skills": "./skills"}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "enabledByDefaultOnPlatforms": ["macos"]}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "enabledByDefault": true, "providers": ["notes"]}'
