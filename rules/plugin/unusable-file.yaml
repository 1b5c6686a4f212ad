id: plugin/unusable-file
category: host
severity: error
confidence: high
summary: >-
  The host will not open a manifest or `package.json`, or does not trust the plugin's folder or
  entry.
why: >-
  It opens only regular files that are neither symlinks nor hard links, and no manifest over 256
  KiB. It also refuses a folder or entry that anyone can write to, or that belongs to another user
  than itself or root.
fix: Replace it with a regular file of the plugin's own, within the size limit.
flagged:
  - openclaw.plugin.json: {text: "{\"id\": \"notes\", \"configSchema\": {}}", repeat: " ", times: 262144}
  - openclaw.plugin.json: {link: "manifest.json"}
    manifest.json: '{"id": "notes", "configSchema": {}}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
