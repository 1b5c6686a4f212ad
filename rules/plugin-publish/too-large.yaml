id: plugin-publish/too-large
category: publish
severity: error
confidence: high
summary: The upload is over one of ClawHub's limits.
why: >-
  A bundle may have 10 MiB a file and 18 MiB in all. A code plugin's tarball may have 120 MiB and
  10,000 files.
fix: >-
  Leave out what users do not need, with `files` in `package.json` or, for a bundle,
  `.clawhubignore`.
flagged:
  - kind: plugin
    .claude-plugin/plugin.json: '{"name": "notes"}'
    logo.png: {text: "\u0000", repeat: "\u0000\u0000\u0000\u0000\u0000\u0000\u0000\u0000\u0000\u0000\u0000", times: 1000000}
clean:
  - kind: plugin
    .claude-plugin/plugin.json: '{"name": "notes"}'
