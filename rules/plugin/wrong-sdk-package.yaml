id: plugin/wrong-sdk-package
category: host
severity: warning
confidence: high
summary: The plugin uses `@openclaw/plugin-api`, or the SDK under an earlier name of the host.
why: Tutorials teach these names, but the host provides only `openclaw/plugin-sdk/<subpath>`.
fix: Depend on `openclaw` as a peer, and import from `openclaw/plugin-sdk/plugin-entry`.
flagged:
  - severity: error
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "@openclaw/plugin-api";
      export default { register: (api) => helper(api) };
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"dependencies": {"@openclaw/plugin-api": "*"}, "openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/plugin-entry";
      export default { register: (api) => helper(api) };
