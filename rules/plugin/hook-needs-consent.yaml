id: plugin/hook-needs-consent
category: host
severity: warning
confidence: high
summary: A hook is dropped until the operator allows it.
why: >-
  Hooks that see the conversation need `hooks.allowConversationAccess` in the plugin's config entry,
  unless the plugin ships with the host.
fix: Tell users in your README to set it, or use a hook that does not see the conversation.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("llm_input", () => {});
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("session_start", () => {});
      }
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.on("llm_input", () => {});
      }
    openclaw-config: '{plugins: {entries: {notes: {hooks: {allowConversationAccess: true}}}}}'
