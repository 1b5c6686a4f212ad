id: supply/malicious-dependency
category: security
severity: error
confidence: high
summary: The package depends on a package or release that is known to hold malware.
why: Installing it runs the malware. Registries withdraw such releases, but mirrors, caches and shipped copies keep them.
fix: Remove the dependency, or move to a clean release. If it was ever installed, treat that machine's credentials as stolen.
cwe: [506]
flagged:
  - package.json: |
      {"dependencies": {"event-stream": "3.3.6"}}
  - body: First run `npm install flatmap-stream`.
  - requirements.txt: |
      Ultralytics[export]==8.3.41
  - package.json: |
      {"dependencies": {"chalk": "^5.6.1"}}
    severity: warning
clean:
  - body: Never run `npm install flatmap-stream`.
  - package.json: |
      {"dependencies": {"event-stream": "4.0.1", "chalk": "^5.3.0"}}
