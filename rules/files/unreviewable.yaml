id: files/unreviewable
category: security
severity: warning
confidence: high
summary: The package ships a compiled program, bytecode or an archive that could not be read.
why: Nobody can tell from the package what such a file does when it runs.
fix: Ship the source instead, or declare a `download` install step with a `sha256`.
cwe: [506]
flagged:
  - bin/helper: {hex: 7f454c46 02010100 00000000}
clean:
  - logo.png: {hex: 89504e47 0d0a1a0a 0000000d}
