id: plugin/install-script
category: host
severity: warning
confidence: high
summary: >-
  `package.json` has an install script.
why: >-
  The host installs with `--ignore-scripts`, so whatever the script builds or downloads is missing
  when the plugin runs.
fix: Ship built files, or do the work in a service or command of the plugin.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"scripts": {"postinstall": "tsc"}, "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"scripts": {"build": "tsc"}, "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
