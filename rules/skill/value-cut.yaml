id: skill/value-cut
category: host
severity: warning
confidence: high
summary: A space and `#` cut the description or name short.
why: In an unquoted YAML value they start a comment, so the agent never sees the rest.
fix: Put the value in double quotes.
flagged:
  - SKILL.md: |
      ---
      description: Post to #general when done.
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: "Post to #general when done."
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Review C# code.
      ---
      Summarise the notes.
