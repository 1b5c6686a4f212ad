id: plugin/unknown-field
category: host
severity: warning
confidence: high
summary: The manifest or `package.json` has a key that the host does not read.
why: The host drops unknown keys without a message, so a misspelt one has no effect.
fix: Remove the key, or move what it says to a field that the host reads.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "contracts": {"tool": ["notes_add"]}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "main": "index.js"}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "setupEnrty": "./setup.js"}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "$schema": "./schema.json", "contracts": {"tools": ["notes_add"]}}'
