id: config/duplicate-key
category: host
severity: warning
confidence: high
summary: A config or plan sets the same key twice in one object.
why: The host keeps the last value and drops the other without a word. It does not merge them.
fix: Merge the two into one.
flagged:
  - openclaw.json: |
      { gateway: { port: 18789 }, gateway: { mode: "local" } }
clean:
  - openclaw.json: |
      { gateway: { port: 18789, mode: "local" } }
