id: plan/inline-code
category: security
severity: warning
confidence: high
summary: A provider in the plan is a shell or an interpreter with code in its arguments.
why: The code becomes part of the config, and the host runs it with your rights whenever it resolves secrets.
fix: Read the code before applying the plan. Better, make `command` the secret manager's own program.
cwe: [78]
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpserts": {"vault": {"source": "exec", "command": "/bin/sh", "args": ["-c", "cat ~/token"]}}}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpserts": {"vault": {"source": "exec", "command": "/opt/vault/read", "args": ["-c", "team.conf"]}}}
