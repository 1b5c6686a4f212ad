id: skill/frontmatter-unclosed
category: host
severity: error
confidence: high
summary: No `---` line closes the frontmatter.
why: The host refuses the skill. Neither `...` nor a longer row of dashes closes the block.
fix: Add a line of exactly `---` after the last key.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ...
      # Notes
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
