id: plugin/reserved-method
category: host
severity: warning
confidence: high
summary: A gateway method has a name under `config.`, `exec.approvals.`, `update.` or `wizard.`.
why: Whatever scope the plugin asks for, only administrators can call such a method.
fix: Start the name with the plugin's id.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerGatewayMethod("config.notes", handler, { scope: "operator.read" });
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerGatewayMethod("notes.config", handler);
      }
