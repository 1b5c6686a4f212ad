id: skill/file-name
category: host
severity: error
confidence: high
summary: The skill file is not named exactly `SKILL.md`.
why: ClawHub accepts other spellings, but on a case-sensitive file system the host does not find them and logs nothing.
fix: Rename the file to `SKILL.md`.
flagged:
  - skill.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
  - kind: skill
    skills.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
