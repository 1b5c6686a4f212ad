id: policy/host-not-allowed
category: security
severity: warning
confidence: high
summary: The package contacts a host that is not in `allowed-hosts`.
why: The settings list the hosts that packages may reach. Each entry also allows its subdomains.
fix: Remove the call, or add the host to `allowed-hosts`.
flagged:
  - a.js: fetch("https://api.tool.example.other.example/v1");
    settings: 'policy.allowed-hosts = ["tool.example"]'
clean:
  - a.js: fetch("https://api.tool.example/v1");
    settings: 'policy.allowed-hosts = ["tool.example"]'
