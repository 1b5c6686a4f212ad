id: plugin/route-auth
category: host
severity: warning
confidence: high
summary: An HTTP route has no valid `auth`.
why: The plugin loads, but the host drops the route.
fix: >-
  Set `auth: "gateway"` to have the host check callers, or `auth: "plugin"` if the handler does.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHttpRoute({ path: "/notes", handler });
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHttpRoute({ path: "/notes", auth: "gateway", handler });
      }
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHttpRoute({ path: "/notes", ...api.pluginConfig.route });
      }
