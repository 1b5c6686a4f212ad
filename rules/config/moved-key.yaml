id: config/moved-key
category: host
severity: error
confidence: high
summary: Settings that hold credentials are under a key that has moved.
why: The config fails validation, and no plan applies, until they are migrated.
fix: Run `openclaw doctor --fix`.
flagged:
  - openclaw.json: |
      { messages: { tts: { provider: "openai" } } }
clean:
  - openclaw.json: |
      { tts: { provider: "openai" } }
