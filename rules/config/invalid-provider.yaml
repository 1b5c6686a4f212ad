id: config/invalid-provider
category: host
severity: error
confidence: high
summary: The `secrets` section or one of its providers is invalid.
why: The gateway does not start with an invalid config.
fix: Give each provider a `source`, and only the keys of that source.
flagged:
  - openclaw.json: |
      { secrets: { providers: { vault: { source: "file" } } } }
clean:
  - openclaw.json: |
      { secrets: { providers: { vault: { source: "file", path: "~/secrets.json" } } } }
  - openclaw.json: |
      { secrets: { providers: { vault: { source: "exec", command: "${HOME}/bin/vault" } } } }
