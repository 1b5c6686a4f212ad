id: publish/secret
category: publish
severity: error
confidence: high
summary: A file that would upload holds a secret.
why: >-
  A published release can be downloaded by anyone. `.vettrignore` hides a file from the other rules,
  but not from the upload.
fix: >-
  Revoke the secret if it was ever published, and take it out of the file or the file out of the
  upload.
cwe: [798]
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    .env: 'API_KEY=Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0'
    .vettrignore: '.env'
  - cookies.txt: "# Netscape HTTP Cookie File\nexample.com\tTRUE\t/\tTRUE\t0\tsid\tq8v2m4k7z1\n"
    .vettrignore: 'cookies.txt'
    severity: error
  - signing.p12: {hex: 3082 0000 0201 0300}
    .vettrignore: '*.p12'
    severity: warning
clean:
  - .env: 'API_KEY=Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0'
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    package.json: '{"openclaw": {"extensions": ["./index.js"]}}'
    index.js: 'export default { register(api) {} };'
    .env: 'API_KEY=Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0'
    .npmignore: '.env'
