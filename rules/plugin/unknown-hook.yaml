id: plugin/unknown-hook
category: host
severity: warning
confidence: high
summary: >-
  `api.on` names a hook that the host does not have.
why: The plugin loads, but the handler is never called.
fix: Use one of the host's typed hooks, such as `before_tool_call` or `message_received`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("before_agent_start", () => {});
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("before_tool_call", () => {});
        process.on("exit", () => {});
      }
