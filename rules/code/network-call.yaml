id: code/network-call
category: security
severity: info
confidence: high
summary: Code contacts a fixed host.
why: It is a capability. With `allowed-hosts` in the settings, any other host is a warning.
fix: Name the host in the documentation, so that users know of it.
match:
  - action: [request]
    with: [fixed-host]
    setting: [script, lifecycle]
    message: This contacts {host}.
flagged:
  - a.js: fetch("https://api.tool.example/v1");
clean:
  - a.js: fetch("http://localhost:3000/v1");
