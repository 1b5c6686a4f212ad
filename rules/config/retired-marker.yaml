id: config/retired-marker
category: host
severity: warning
confidence: high
summary: A value starts with `secretref-env:` or `__env__:`.
why: The host no longer resolves these markers, so the marker itself is used as the secret.
fix: Write `${NAME}` or a SecretRef.
flagged:
  - openclaw.json: |
      { gateway: { auth: { token: "secretref-env:GATEWAY_TOKEN" } } }
clean:
  - openclaw.json: |
      { gateway: { auth: { token: "$GATEWAY_TOKEN" } } }
