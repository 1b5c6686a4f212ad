id: config/ref-not-supported
category: host
severity: error
confidence: high
summary: A SecretRef stands where the host takes only a string.
why: "`hooks.token`, the `env` of a skill and every field outside the credential surface refuse a ref. The gateway does not start with an invalid config."
fix: Write the string `"${NAME}"`, which the host fills in from the environment.
flagged:
  - openclaw.json: |
      { hooks: { token: { source: "env", provider: "default", id: "HOOKS_TOKEN" } } }
clean:
  - openclaw.json: |
      { hooks: { token: "${HOOKS_TOKEN}" } }
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN" } } } }
