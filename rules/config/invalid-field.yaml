id: config/invalid-field
category: host
severity: error
confidence: high
summary: The config is no object, or has a top-level key that the host does not know.
why: The gateway does not start with an invalid config.
fix: Correct or remove the key. `openclaw doctor --fix` migrates older ones.
flagged:
  - openclaw.json: |
      { gatway: { port: 18789 } }
clean:
  - openclaw.json: |
      { $schema: "./schema.json", gateway: { port: 18789 } }
