id: skill/duplicate-name
category: host
severity: warning
confidence: high
summary: Two skills have the same name.
why: The host tells skills apart by `name`, not by folder, and keeps only one of them.
fix: Give each skill a name of its own.
flagged:
  - a/SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: notes
      ---
      Summarise the notes.
    b/SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: notes
      ---
      Summarise the notes.
clean:
  - a/SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
    b/SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
