id: skill/non-ascii-space
category: host
severity: error
confidence: high
summary: A no-break or wide space indents a line of the frontmatter, or follows a key.
why: YAML takes it for text. The host refuses the skill, or loads it without the keys that seem to be nested.
fix: Replace each such character with a plain space.
flagged:
  - severity: error
    SKILL.md: "---\nname: notes\ndescription:\u00a0Summarise notes.\n---\n"
  - severity: warning
    SKILL.md: "---\ndescription: Summarise notes.\nmetadata:\n\u3000openclaw:\n\u3000\u3000os: [linux]\n---\n"
clean:
  - SKILL.md: "---\ndescription: >\n  \u3000Summarise\u00a0notes.\n---\n"
