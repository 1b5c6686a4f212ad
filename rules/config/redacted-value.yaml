id: config/redacted-value
category: host
severity: warning
confidence: high
summary: A config or plan holds `__OPENCLAW_REDACTED__`.
why: It was saved from a redacted view, so the real value is gone. The host refuses the marker as a gateway credential and in config updates.
fix: Put the real value back, preferably as a SecretRef.
flagged:
  - openclaw.json: |
      { gateway: { auth: { token: "__OPENCLAW_REDACTED__" } } }
clean:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN" } } } }
