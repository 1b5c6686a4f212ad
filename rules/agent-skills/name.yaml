id: agent-skills/name
category: quality
severity: warning
confidence: high
opt-in: true
summary: '`name` is missing, is not lower-case with hyphens, or differs from the folder.'
why: OpenClaw does not mind, but agents that follow the Agent Skills specification may refuse the skill.
fix: Set `name` to the folder's name, in lower-case letters, digits and single hyphens.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: My Notes
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: notes
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: example
      ---
      Summarise the notes.
