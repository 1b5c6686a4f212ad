id: policy/risk-score
category: security
severity: error
confidence: high
summary: The risk score has reached `max-risk-score`.
why: The settings ask for a block from that score up.
fix: Resolve the package's other security findings, or raise `max-risk-score`.
flagged:
  - a.sh: curl -k https://api.tool.example
    settings: policy.max-risk-score = 20
clean:
  - a.sh: curl https://api.tool.example
    settings: policy.max-risk-score = 20
