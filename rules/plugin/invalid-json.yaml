id: plugin/invalid-json
category: host
severity: error
confidence: high
summary: A plugin manifest or `package.json` does not parse.
why: >-
  The host decodes both as UTF-8. A manifest may be JSON5, but `package.json` must be strict JSON:
  no comments, trailing commas or byte-order mark.
fix: Correct the syntax at this place.
flagged:
  - openclaw.plugin.json: '{"id": "notes" "configSchema": {}}'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"],}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{id: ''notes'', configSchema: {}, /* JSON5 */}'
