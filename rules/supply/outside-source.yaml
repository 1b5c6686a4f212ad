id: supply/outside-source
category: security
severity: warning
confidence: high
summary: A dependency comes from a git repository, a download or another index instead of its registry.
why: A branch or a download can change after you have reviewed it, and no registry scans or withdraws it. A source pinned to a commit is only information.
fix: Depend on a registry release, or pin an HTTPS repository to a full commit hash.
cwe: [829]
flagged:
  - package.json: |
      {"dependencies": {"ical": "git+https://code.example/team/ical.git"}}
    severity: warning
  - requirements.txt: |
      --extra-index-url http://packages.example/simple
    severity: warning
clean:
  - package.json: |
      {"dependencies": {"ical": "^2.0.0", "shared": "file:../shared"}}
  - package.json: |
      {"dependencies": {"ical": "github:team/ical#0123456789abcdef0123456789abcdef01234567"}}
    severity: warning
  - package-lock.json: |
      {"packages": {"node_modules/ical": {"resolved": "http://localhost:4873/ical/-/ical-2.0.0.tgz"}}}
