id: plan/ignored-key
category: host
severity: warning
confidence: high
summary: The plan has a misspelt or retired key.
why: The host ignores keys that it does not know, so the plan applies without that part.
fix: Correct the key, or remove it.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpsert": {"vault": {"source": "exec", "command": "/opt/vault/read"}}}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "options": {"scrubenv": false}}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "comment": "Written by hand"}
