id: code/tls-off
category: security
severity: warning
confidence: high
summary: Certificate checks are turned off.
why: Anyone on the network path can read and change the traffic, keys included.
fix: Leave the checks on. For a private authority, pass its certificate.
cwe: [295]
match:
  - action: [weaken]
    target: [tls]
    setting: [script, lifecycle]
    without: [local, sample]
    message: This turns certificate checks off, so anyone on the way can read and change the traffic.
  - action: [weaken]
    target: [tls]
    severity: info
    message: This turns certificate checks off.
flagged:
  - a.js: "new (require('https').Agent)({ rejectUnauthorized: false });"
    severity: warning
  - a.sh: curl -sk https://api.tool.example
    severity: warning
clean:
  - a.py: |
      import requests
      requests.get("https://localhost:8443", verify=False)
    severity: warning
