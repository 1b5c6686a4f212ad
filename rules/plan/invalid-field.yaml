id: plan/invalid-field
category: host
severity: error
confidence: high
summary: A field of the plan or of a target is missing or has the wrong type.
why: The host says only `Invalid secrets plan file`, and names no target or field.
fix: Give the plan `version` and `protocolVersion` of 1 and a list of `targets`, each with `type`, `path` and `ref`.
flagged:
  - plan.json: |
      {"version": "1", "protocolVersion": 1, "targets": []}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "auth-profiles.api_key.key", "path": "profiles.openai:default.key",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
