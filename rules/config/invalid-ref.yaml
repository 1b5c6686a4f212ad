id: config/invalid-ref
category: host
severity: error
confidence: high
summary: A credential is neither a string nor a valid SecretRef.
why: A ref has exactly `source`, `provider` and `id`, each with its own grammar. The gateway does not start with an invalid config.
fix: "Write `{ source: \"env\", provider: \"default\", id: \"NAME\" }`."
flagged:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", id: "GATEWAY_TOKEN" } } } }
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN", note: "x" } } } }
clean:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN" } } } }
