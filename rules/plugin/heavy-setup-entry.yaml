id: plugin/heavy-setup-entry
category: host
severity: warning
confidence: high
summary: The setup entry imports the main entry, or registers CLI commands or services.
why: >-
  The host loads the setup entry in place of the main one while a channel is disabled or not
  configured, so that none of this is paid for.
fix: Register commands and services from the main entry.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "setupEntry": "./setup.js"}}'
    index.js: 'export default { register(api) {} };'
    setup.js: 'export { default } from "./index.js";'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "setupEntry": "./setup.js"}}'
    index.js: 'export default { register(api) {} };'
    setup.js: 'export default { register: (api) => api.registerCli(addCommands) };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"], "setupEntry": "./setup.js"}}'
    index.js: 'export default { register(api) {} };'
    setup.js: |
      import { plugin } from "./channel.js";
      export default { plugin };
    channel.js: 'export const plugin = {};'
