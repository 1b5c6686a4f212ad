id: plan/needs-plugin
category: host
severity: warning
confidence: high
summary: A target belongs to a plugin that a fresh host lacks.
why: The host knows a plugin's target types only once the plugin is installed. Until then it refuses the whole plan.
fix: Install the plugin before applying the plan. If your host has it, list it under `installed-plugins` in the `[host]` settings.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "channels.discord.token", "path": "channels.discord.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "plugins.entries.tides.config.apiKey", "path": "plugins.entries.tides.config.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "channels.telegram.botToken", "path": "channels.telegram.botToken",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "channels.discord.token", "path": "channels.discord.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
    severity: warning
    settings: |
      [host]
      installed-plugins = ["discord"]
