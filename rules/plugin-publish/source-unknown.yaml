id: plugin-publish/source-unknown
category: publish
severity: info
confidence: high
summary: A code plugin is not in a git repository.
why: >-
  ClawHub requires the repository and commit of a code plugin's source. Its client takes them from
  git.
fix: Publish from a checkout, or pass `--source-repo` and `--source-commit` to ClawHub's client.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    .git/HEAD: 'ref: refs/heads/main'
