id: plan/plugin-disabled
category: host
severity: error
confidence: high
summary: A provider's `pluginIntegration` names a plugin that the config turns off.
why: The host will not enable a plugin that is disabled, denied or outside `plugins.allow`.
fix: Enable and allow the plugin in the config first.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpserts": {"vault": {"source": "exec", "pluginIntegration": {"pluginId": "vault", "integrationId": "kv"}}}}
    openclaw-config: |
      { plugins: { allow: ["notes"] } }
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [],
       "providerUpserts": {"vault": {"source": "exec", "pluginIntegration": {"pluginId": "vault", "integrationId": "kv"}}}}
    openclaw-config: |
      { plugins: { allow: ["vault"] } }
