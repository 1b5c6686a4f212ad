id: plan/syntax
category: host
severity: error
confidence: high
summary: The plan is not strict JSON, or is over 16 MiB.
why: The host reads a plan with `JSON.parse`. The JSON5 that `openclaw.json` allows fails here.
fix: Write strict JSON, with double quotes around keys and strings, no comments and no trailing commas.
flagged:
  - plan.json: |
      {version: 1, protocolVersion: 1, targets: [],}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": []}
