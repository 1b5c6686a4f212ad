id: plugin/private-import
category: host
severity: info
confidence: high
summary: The plugin imports a part of the SDK that is meant for the host's own plugins.
why: It loads, but ships no types and carries no promise of compatibility.
fix: Prefer a public subpath, or pin `compat.pluginApi` to the releases that you test.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/retry-runtime";
      export default { register: (api) => helper(api) };
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/core";
      export default { register: (api) => helper(api) };
