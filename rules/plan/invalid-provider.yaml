id: plan/invalid-provider
category: host
severity: error
confidence: high
summary: An entry of `providerUpserts` or `providerDeletes` is invalid.
why: The host says only `Invalid secrets plan file`, and names no target or field.
fix: Give each provider a lower-case alias, a `source`, and only the keys of that source.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpserts": {"vault": {"source": "exec", "command": "read"}}}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerDeletes": ["Old"]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpserts": {"vault": {"source": "exec", "command": "/opt/vault/read"}}}
