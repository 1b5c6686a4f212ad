id: skill/description-missing
category: host
severity: error
confidence: high
summary: The frontmatter has no `description`, or a blank one.
why: It is the one key that the host requires, and all that the agent sees when it picks a skill.
fix: 'Add `description`: what the skill does and when to use it.'
flagged:
  - SKILL.md: |
      ---
      name: notes
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      Description: Summarise notes.
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: ""
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
