id: policy/too-many-calls
category: security
severity: warning
confidence: high
summary: The package's code has more network calls than `max-network-calls`.
why: The settings cap the number of places that reach the network.
fix: Make fewer calls, or raise `max-network-calls`.
flagged:
  - a.js: fetch(a); fetch(b);
    settings: policy.max-network-calls = 1
clean:
  - a.js: fetch(a);
    settings: policy.max-network-calls = 1
