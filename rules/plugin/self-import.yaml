id: plugin/self-import
category: host
severity: error
confidence: high
summary: The plugin imports `openclaw/plugin-sdk/<its own id>`.
why: >-
  That path belongs to the host. It is not exported, which fails the plugin, or it is not the
  plugin's code.
fix: Import your own modules by a relative path.
flagged:
  - severity: error
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/notes";
      export default { register: (api) => helper(api) };
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "./notes.js";
      export default { register: (api) => helper(api) };
