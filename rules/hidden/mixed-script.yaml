id: hidden/mixed-script
category: security
severity: warning
confidence: high
summary: A name or address mixes Cyrillic or Greek look-alikes into Latin letters.
why: It looks like a name that the reviewer knows and is a different one.
fix: Write the name in one script.
cwe: [1007]
flagged:
  - run.js: "const t\u043Etal = 1;"
clean:
  - run.js: "const итог = 1;"
