id: skill/value-misread
category: host
severity: warning
confidence: high
summary: The description or name reads as something other than text.
why: YAML takes it for a list, a number, a null or a tag, and the host uses its own rendering of that.
fix: Write the value as text in double quotes.
flagged:
  - SKILL.md: |
      ---
      description: [notes, minutes]
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: ~
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: !Important notes
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: 1.10
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: 2048
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      name: &n notes
      description: *n
      ---
      Summarise the notes.
