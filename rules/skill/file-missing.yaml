id: skill/file-missing
category: host
severity: error
confidence: high
summary: The folder has no `SKILL.md`.
why: The host takes a folder for a skill only if that file is in it.
fix: Add a `SKILL.md` whose frontmatter has a `description`.
flagged:
  - kind: skill
    README.md: '# Notes'
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
