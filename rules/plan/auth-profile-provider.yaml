id: plan/auth-profile-provider
category: host
severity: warning
confidence: high
summary: An auth-profile target has no `authProfileProvider`.
why: The host cannot create a profile without knowing whose it is.
fix: "Add the model provider's id, as in `\"authProfileProvider\": \"openai\"`."
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "auth-profiles.api_key.key", "path": "profiles.openai:default.key", "agentId": "main",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "auth-profiles.api_key.key", "path": "profiles.openai:default.key", "agentId": "main", "authProfileProvider": "openai",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
