id: config/syntax
category: host
severity: error
confidence: high
summary: "`openclaw.json` is not valid JSON5."
why: The gateway does not start with an invalid config.
fix: Correct the syntax. Comments, trailing commas, single quotes and bare keys are all allowed.
flagged:
  - openclaw.json: |
      { gateway: { port: 18789 mode: "local" } }
clean:
  - openclaw.json: |
      { gateway: { port: 18789, }, /* local */ }
