id: scan/analysis-limit
category: security
severity: warning
confidence: high
incomplete: true
summary: Code is too large or too deeply nested to analyse in full.
why: What went unread could do anything, so the package cannot pass `vet`.
fix: Ship readable source of ordinary size, and list libraries as dependencies.
flagged:
  - a.js: {text: x, repeat: .f(), times: 50000}
  - a.sh: {text: "", repeat: "$(", times: 50000}
clean:
  - a.js: function f(n) { return n && f(f(n - 1)); } f(3);
