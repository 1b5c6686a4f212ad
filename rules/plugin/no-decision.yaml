id: plugin/no-decision
category: host
severity: warning
confidence: medium
summary: >-
  A hook returns `block: false` or `cancel: false`.
why: >-
  Only `true` is a decision. `false` is the same as leaving the key out, and cannot undo another
  handler's block.
fix: Leave the key out, and return nothing to let the action go on.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("before_tool_call", () => ({ block: false }));
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("before_tool_call", (event) => ({ block: event.toolName === "exec" }));
      }
