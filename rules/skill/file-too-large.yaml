id: skill/file-too-large
category: host
severity: error
confidence: high
summary: The skill file is over 256,000 bytes.
why: The host refuses a larger file, though ClawHub publishes it.
fix: Move detail into files beside `SKILL.md` and link to them.
flagged:
  - SKILL.md: {text: "---\ndescription: N\n---\n", repeat: "a", times: 255978}
clean:
  - SKILL.md: {text: "---\ndescription: N\n---\n", repeat: "a", times: 255977}
