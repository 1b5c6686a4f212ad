id: plugin/invalid-entry
category: host
severity: error
confidence: high
summary: An entry path does not lead to a file of its own inside the plugin.
why: >-
  The host guesses no suffix, takes no folder, does not map `.js` back to `.ts`, and follows no
  symlink or hard link.
fix: >-
  Name a regular file inside the plugin, with its suffix. If it is build output, build it first.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index"]}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["../index.js"]}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["a/index.js", "b/index.js"]}}'
    a/index.js: 'export default { register(api) {} };'
    b/index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./src/index.ts"]}}'
    dist/index.js: 'export default { register(api) {} };'
