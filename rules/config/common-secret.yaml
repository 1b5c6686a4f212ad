id: config/common-secret
category: host
severity: warning
confidence: high
summary: A secret is so short or common that it also occurs in another value.
why: The host redacts the config's text by replacing each secret wherever it occurs. That corrupts the other value, and the host then withholds the raw view.
fix: Replace the secret with a long random one.
flagged:
  - openclaw.json: |
      { gateway: { mode: "local", auth: { token: "local" } } }
clean:
  - openclaw.json: |
      { gateway: { mode: "local", auth: { token: "inert-tulip" } } }
