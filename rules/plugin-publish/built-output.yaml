id: plugin-publish/built-output
category: publish
severity: error
confidence: high
summary: The built entry is under `dist/src`, where ClawHub does not look.
why: >-
  The host finds it there, but ClawHub refuses a TypeScript entry unless it sees built output in
  `dist` or beside the source.
fix: Name the built file under `openclaw.runtimeExtensions`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./src/index.ts"]}}'
    dist/src/index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./src/index.ts"]}}'
    dist/index.js: 'export default { register(api) {} };'
