id: plugin/hook-name-missing
category: host
severity: error
confidence: high
summary: >-
  `api.registerHook` is called without a `name` option.
why: The call throws, and the host fails the plugin.
fix: >-
  Pass `{ name: "…" }` as the third argument.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHook("command:new", () => {});
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerHook("command:new", () => {}, { name: "reset-notes" });
      }
