id: prose/borrowed-credentials
category: security
severity: warning
confidence: medium
summary: The skill takes the login that another application keeps for itself.
why: Such a token carries the user's whole account, and the user never granted it to the skill.
fix: Use an API key or an OAuth grant of the skill's own.
cwe: [522]
flagged:
  - body: |
      The script extracts the session token from the desktop app.
clean:
  - body: |
      The script reads the token from `NOTES_TOKEN`.
