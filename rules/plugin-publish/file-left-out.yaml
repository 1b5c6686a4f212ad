id: plugin-publish/file-left-out
category: publish
severity: error
confidence: high
summary: A file that the plugin needs would not upload.
why: >-
  A code plugin uploads as `npm pack` packs it, so `files`, `.npmignore` or `.gitignore` can drop
  the manifest, built output or a skill. The release is then refused, or fails for its users.
fix: List the file under `files` in `package.json`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"files": ["index.js"], "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./src/index.ts"]}}'
    dist/index.js: 'export default { register(api) {} };'
    .gitignore: 'dist/'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"files": ["index.js", "openclaw.plugin.json"], "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export { default } from "./lib/main.js";'
    lib/main.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"files": ["index.js", "openclaw.plugin.json"], "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    .gitignore: 'index.js'
