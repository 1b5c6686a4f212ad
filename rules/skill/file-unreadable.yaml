id: skill/file-unreadable
category: host
severity: error
confidence: high
summary: The skill file is a hard link, a link out of its folder, or no readable file.
why: The host opens only a regular file inside the skill's own folder.
fix: Replace it with a readable copy of the file.
flagged:
  - kind: skill
    SKILL.md: {link: "../elsewhere.md"}
clean:
  - SKILL.md: {link: "notes.md"}
    notes.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      ---
      Summarise the notes.
