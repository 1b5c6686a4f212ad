id: skill-publish/skill-file
category: publish
severity: error
confidence: high
summary: The skill file would not upload, or is not UTF-8.
why: >-
  ClawHub requires a skill file in valid UTF-8, and its client skips symlinks. The host is more
  lenient about both.
fix: Make `SKILL.md` a regular file, saved as UTF-8.
flagged:
  - SKILL.md: {link: notes.md}
    notes.md: "---\ndescription: Summarise notes.\n---\n"
  - SKILL.md: {hex: 2d2d2d0a 6465736372697074696f6e3a20 436166e9 0a2d2d2d0a}
clean:
  - .gitignore: '*.md'
