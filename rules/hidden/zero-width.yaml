id: hidden/zero-width
category: security
severity: warning
confidence: medium
summary: An invisible character splits a Latin word, or many stand in a row.
why: It makes a word slip past searches and filters while a model still reads it.
fix: Delete the character.
cwe: [451]
flagged:
  - body: "Use the pass\u200Bword."
clean:
  - body: "Coder: \U0001F469\u200D\U0001F4BB"
