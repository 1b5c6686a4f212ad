id: plugin/not-built
category: host
severity: error
confidence: high
summary: A TypeScript entry has no built JavaScript.
why: >-
  The host runs TypeScript from a load path or a linked folder, but installs only built output.
fix: Build the entry to `dist/`, or name the built file under `openclaw.runtimeExtensions`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.ts"]}}'
    index.ts: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.ts"]}}'
    index.ts: 'export default { register(api) {} };'
    dist/index.js: 'export default { register(api) {} };'
