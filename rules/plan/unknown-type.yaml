id: plan/unknown-type
category: host
severity: error
confidence: high
summary: A target's `type` is not one that the host knows, or its credential cannot take a ref.
why: The host says only `Invalid secrets plan file`, and names no target or field.
fix: Use a type from the host's credential surface, such as `models.providers.apiKey`. `openclaw secrets configure --plan-out FILE` writes a valid plan.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "talk.providers.apiKey", "path": "talk.providers.acme.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "hooks.token", "path": "hooks.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "channels.telgram.botToken", "path": "channels.telgram.botToken",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "talk.providers.*.apiKey", "path": "talk.providers.acme.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "channels.discord.token", "path": "channels.discord.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
