id: plugin-publish/version
category: publish
severity: error
confidence: high
summary: ClawHub would refuse the plugin's version.
why: A code plugin needs a semver version, the same in `package.json` as in the release.
fix: Set `version` in `package.json` to the release's version, such as `1.0.0`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"version": "1.0", "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"version": "1.0.0", "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    release-version: '1.1.0'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"version": "1.0.0-beta.1", "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
