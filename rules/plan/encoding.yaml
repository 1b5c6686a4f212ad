id: plan/encoding
category: host
severity: error
confidence: high
summary: The plan has a byte-order mark or is not UTF-8.
why: The host reads the bytes as UTF-8 and does not skip a byte-order mark. Windows PowerShell writes both by default.
fix: Save the file as UTF-8 without a byte-order mark.
flagged:
  - plan.json: "\ufeff{\"version\": 1, \"protocolVersion\": 1, \"targets\": []}"
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": []}
