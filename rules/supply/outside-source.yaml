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
  - requirements.txt: |
      git+https://code.example/0123456789abcdef0123456789abcdef01234567/ical.git
    severity: warning
  - requirements.txt: |
      ical @ https://code.example/ical.zip#file:
    severity: warning
  - pyproject.toml: |
      [[tool.uv.index]]
      url = "http://packages.example/simple"
    severity: warning
  - install.sh: |
      npm install --registry=http://packages.example ical
    severity: warning
clean:
  - install.sh: |
      npx feed-reader@1.0.0 -i http://news.example/feed
  - requirements.txt: |
      git+https://code.example/team/ical.git@0123456789abcdef0123456789abcdef01234567#egg=ical
    severity: warning
  - package.json: |
      {"dependencies": {"ical": "^2.0.0", "shared": "file:../shared"}}
  - package.json: |
      {"dependencies": {"ical": "github:team/ical#0123456789abcdef0123456789abcdef01234567"}}
    severity: warning
  - package-lock.json: |
      {"packages": {"node_modules/ical": {"resolved": "http://localhost:4873/ical/-/ical-2.0.0.tgz"}}}
