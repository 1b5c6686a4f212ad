id: skill-publish/plugin-folder
category: publish
severity: error
confidence: high
summary: ClawHub's client takes the skill's folder for a plugin.
why: >-
  The client refuses to publish a folder as a skill if it has a plugin's manifest, or an `openclaw`
  object in `package.json`. Ignore files make no difference.
fix: Move the skill to a folder of its own, or remove the manifest or the key.
flagged:
  - .claude-plugin/plugin.json: '{"name": "notes"}'
  - package.json: '{"openclaw": {"emoji": "N"}}'
clean:
  - package.json: '{"name": "notes", "keywords": ["openclaw"]}'
