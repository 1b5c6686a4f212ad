id: config/plaintext-credential
category: security
severity: warning
confidence: high
summary: A credential is written out in `openclaw.json`.
why: The agent can read the config, and configs end up in backups, repositories and bug reports.
fix: Write a SecretRef, or `${NAME}` where the host takes only strings.
cwe: [312]
flagged:
  - openclaw.json: |
      { gateway: { auth: { token: "inert-tulip" } } }
  - openclaw.json: |
      { gateway: { auth: { token: "${gateway_token}" } } }
  - openclaw.json: |
      { skills: { entries: { tides: { env: { TIDES_API_KEY: "inert-tulip" } } } } }
clean:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN" } } } }
  - openclaw.json: |
      { gateway: { auth: { token: "${GATEWAY_TOKEN}" } } }
  - openclaw.json: |
      { models: { providers: { ollama: { apiKey: "ollama-local", headers: { Accept: "text/plain" } } } } }
