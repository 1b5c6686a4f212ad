id: plugin/channel-config-missing
category: host
severity: warning
confidence: high
summary: A declared channel has no schema under `channelConfigs`.
why: The host checks and sets up a channel's config from the manifest, before it loads any code.
fix: Add the channel to `channelConfigs`, with a `schema`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "channels": ["chat"]}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "channels": ["chat"], "channelConfigs": {"chat": {"schema": {}}}}'
