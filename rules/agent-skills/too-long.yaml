id: agent-skills/too-long
category: quality
severity: warning
confidence: high
opt-in: true
summary: '`name`, `description` or `compatibility` is over its length limit.'
why: OpenClaw does not mind, but agents that follow the Agent Skills specification may refuse the skill.
fix: Keep `name` to 64 characters, `description` to 1,024 and `compatibility` to 500.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: notes-notes-notes-notes-notes-notes-notes-notes-notes-notes-notes-x
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: example
      ---
      Summarise the notes.
