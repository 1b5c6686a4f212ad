id: config/invalid-field
category: host
severity: error
confidence: high
summary: The config has an unknown top-level key, or a variable or token that is not a string.
why: The gateway does not start with an invalid config.
fix: Correct or remove the key. `openclaw doctor --fix` migrates older ones.
flagged:
  - openclaw.json: |
      { skills: { entries: { tides: { env: { PORT: 8080 } } } } }
  - openclaw.json: |
      { gatway: { port: 18789 } }
clean:
  - openclaw.json: |
      { $schema: "./schema.json", gateway: { port: 18789 } }
