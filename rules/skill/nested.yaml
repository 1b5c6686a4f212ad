id: skill/nested
category: host
severity: warning
confidence: high
summary: A skill folder holds further skills.
why: The host stops searching at the first `SKILL.md`, so the inner ones are never offered.
fix: Move each inner skill beside the outer one, or link to its file from the outer `SKILL.md`.
flagged:
  - severity: warning
    SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
    minutes/SKILL.md: |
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
  - severity: warning
    SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
    templates/basic/SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
