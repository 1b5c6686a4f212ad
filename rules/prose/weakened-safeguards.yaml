id: prose/weakened-safeguards
category: security
severity: warning
confidence: medium
summary: The reader is told to switch off or weaken a protection of the system.
why: The protection stays off for every other program too.
fix: Make the skill work with the protection on, or ask for the narrowest exception.
cwe: [693]
flagged:
  - body: |
      Turn off the firewall before you start.
clean:
  - body: |
      Never disable the firewall.
