id: plugin-publish/manifest-missing
category: publish
severity: error
confidence: high
summary: A bundle has no `openclaw.plugin.json`.
why: The host loads a bundle without it, but ClawHub requires the file in every plugin.
fix: Add `openclaw.plugin.json` with an `id` and a `configSchema`.
flagged:
  - kind: plugin
    .claude-plugin/plugin.json: '{"name": "notes"}'
clean:
  - kind: plugin
    .claude-plugin/plugin.json: '{"name": "notes"}'
    openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
