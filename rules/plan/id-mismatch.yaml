id: plan/id-mismatch
category: host
severity: error
confidence: high
summary: "`providerId` or `accountId` is not the segment that the type designates."
why: The host compares them exactly, and refuses any at all for a type that designates no such segment.
fix: "Remove the field: the path already says it."
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "models.providers.apiKey", "path": "models.providers.openai.apiKey", "providerId": "OpenAI",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "channels.telegram.accounts.*.botToken", "path": "channels.telegram.accounts.work.botToken", "accountId": "work",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "models.providers.apiKey", "path": "models.providers.openai.apiKey", "providerId": "openai",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
