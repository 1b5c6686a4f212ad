id: config/too-complex
category: security
severity: warning
confidence: high
summary: A config, plan or manifest is nested too deeply, or has too many values, to check in full.
why: No real file needs 100 levels or 100,000 values, and what lies beyond them was not looked at.
fix: Flatten or shorten the file.
flagged:
  - openclaw.json: |
      { skills: { entries: { a: { config: { b:
      [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[
      ]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]
      } } } } }
clean:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN" } } } }
