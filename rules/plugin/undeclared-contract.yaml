id: plugin/undeclared-contract
category: host
severity: warning
confidence: high
summary: A policy, provider or middleware is registered without its entry under `contracts`.
why: >-
  The host drops trusted tool policies, embedding, decision and worker providers, and tool-result
  middleware that the manifest does not declare.
fix: Add the id to the list under `contracts` that the message names.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerEmbeddingProvider({ id: "local", create() {} });
      }
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "contracts": {"agentToolResultMiddleware": ["openclaw"]}}'
    index.js: |
      export default function register(api) {
        api.registerAgentToolResultMiddleware(trim);
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "contracts": {"embeddingProviders": ["local"]}}'
    index.js: |
      export default function register(api) {
        api.registerEmbeddingProvider({ id: "local", create() {} });
      }
