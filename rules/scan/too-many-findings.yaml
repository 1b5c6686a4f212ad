id: scan/too-many-findings
category: quality
severity: info
confidence: high
summary: The package has more findings than the limit, so some are not shown.
why: The first findings of every rule are kept, so the verdict is the same.
fix: Fix the findings that are shown, or raise `package-findings` in the settings.
flagged:
  - a.sh: {text: "", repeat: "curl -k https://api.tool.example\n", times: 5}
    settings: limits.package-findings = 2
clean:
  - a.sh: curl -k https://api.tool.example
