id: skill/frontmatter-missing
category: host
severity: error
confidence: high
summary: The skill file does not start with frontmatter.
why: The host reads frontmatter only from line 1. Without it the skill installs with success and never loads.
fix: Start the file with a `---` line, then `name` and `description`, then another `---` line.
flagged:
  - SKILL.md: |
      # Notes

      Summarise notes.
  - SKILL.md: "\n---\ndescription: Summarise notes. Use when asked for minutes.\n---\nSummarise the notes.\n"
  - SKILL.md: |
      ----
      description: Summarise notes. Use when asked for minutes.
      ----
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
