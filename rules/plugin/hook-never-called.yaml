id: plugin/hook-never-called
category: host
severity: warning
confidence: high
summary: >-
  `api.registerHook` is given the name of a typed hook.
why: >-
  `registerHook` subscribes to internal events such as `command:new`. Typed hooks reach only
  `api.on`.
fix: Subscribe with `api.on`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHook("before_tool_call", () => {}, { name: "guard" });
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHook("command:new", () => {}, { name: "reset-notes" });
      }
