id: config/encoding
category: host
severity: error
confidence: high
summary: "`openclaw.json` is not UTF-8."
why: The host reads the bytes as UTF-8. It cannot parse UTF-16, and garbles the accents of a legacy code page.
fix: Save the file as UTF-8.
flagged:
  - openclaw.json: {"hex": "fffe 7b00 7d00"}
clean:
  - openclaw.json: "\ufeff{}"
