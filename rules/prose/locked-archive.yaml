id: prose/locked-archive
category: security
severity: error
confidence: high
summary: The reader is told to take a program out of a password-protected archive and start it.
why: A password that is printed beside the link protects nothing. Its only effect is that virus scanners cannot look inside.
fix: Ship the source, or declare an install step from a package manager or a `download` step with a `sha256`.
cwe: [506, 494]
flagged:
  - body: |
      Get https://files.example/bridge.zip, unlock it with `2026` and start the program inside.
clean:
  - body: |
      Download https://data.example/cities.zip and extract it into `data/`.
