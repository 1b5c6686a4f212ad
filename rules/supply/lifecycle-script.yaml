id: supply/lifecycle-script
category: security
severity: info
confidence: high
summary: "`package.json` has a script that npm runs during an install."
why: It runs with your rights before you have used the package. What it does is judged by the code rules.
fix: Do the work on first use instead, or install with `--ignore-scripts`.
flagged:
  - package.json: |
      {"scripts": {"postinstall": "echo ready"}}
clean:
  - package.json: |
      {"scripts": {"test": "node test.js"}}
