id: plugin/missing-sdk-import
category: host
severity: error
confidence: high
summary: The plugin imports a part of the SDK that the host does not export.
why: >-
  The import fails, and the plugin with it. The SDK's root, `openclaw/extension-api` and many early
  subpaths have been removed.
fix: Import from a subpath that the host exports, such as `openclaw/plugin-sdk/plugin-entry`.
flagged:
  - severity: error
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk";
      export default { register: (api) => helper(api) };
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/channel-streaming";
      export default { register: (api) => helper(api) };
  - severity: warning
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("gateway_start", () => import("openclaw/plugin-sdk/testing"));
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      import { helper } from "openclaw/plugin-sdk/core";
      export default { register: (api) => helper(api) };
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.ts: |
      import type { OpenClawPluginApi } from "openclaw/plugin-sdk";
      export default (api: OpenClawPluginApi) => {};
