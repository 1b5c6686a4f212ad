id: skill-publish/frontmatter-unread
category: publish
severity: warning
confidence: high
summary: The host reads the frontmatter, but ClawHub does not.
why: >-
  The host drops a byte-order mark and repairs an unquoted description. ClawHub does neither, and
  publishes the skill as if it had no frontmatter.
fix: Put the value in quotes, and save the file without a byte-order mark.
flagged:
  - SKILL.md: "---\ndescription: Notes: summarise them.\n---\n"
  - SKILL.md: "\uFEFF---\ndescription: Summarise notes.\n---\n"
clean:
  - SKILL.md: "---\ndescription: 'Notes: summarise them.'\n---\n"
