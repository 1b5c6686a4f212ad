id: hidden/bidi-control
category: security
severity: warning
confidence: high
summary: A direction control reorders a line that has no right-to-left script.
why: The line displays in another order than an interpreter or a model reads it. In a script, it is an error.
fix: Delete the character, or write it as an escape.
cwe: [451]
flagged:
  - body: "Open report\u202Efdp.exe"
clean:
  - body: "\u202Bשלום\u202C means hello."
