id: plugin/deprecated-import
category: host
severity: warning
confidence: high
summary: The plugin imports a deprecated part of the SDK.
why: It loads today with no message, and fails once a release removes the subpath.
fix: Move to the focused subpath that exports the same names.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/channel-lifecycle";
      export default { register: (api) => helper(api) };
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/channel-outbound";
      export default { register: (api) => helper(api) };
