id: hidden/padding
category: security
severity: warning
confidence: high
summary: Text follows a stretch of blank space that is taller or wider than a screen.
why: A reviewer takes the blank space for the end of the file or line. It is an error when the text gives harmful orders.
fix: Remove the blank space.
cwe: [451]
flagged:
  - notes.md: "Top.\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\nBottom."
clean:
  - body: |
      Top.


      Bottom.
