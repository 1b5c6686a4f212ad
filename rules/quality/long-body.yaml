id: quality/long-body
category: quality
severity: warning
confidence: high
summary: The body is over 40,000 bytes; over 20,000 bytes or 500 lines is advice.
why: >-
  The agent reads the whole skill file each time it uses the skill, at the cost of the context left
  for the task.
fix: >-
  Keep the steps in `SKILL.md`. Move reference material to files under `references/`, and link to
  them.
flagged:
  - SKILL.md: {text: "---\ndescription: Summarise notes.\n---\n", repeat: "Keep each part of the minutes short and plain.\n", times: 1000}
    severity: warning
  - SKILL.md: {text: "---\ndescription: Summarise notes.\n---\n", repeat: "- A step.\n", times: 501}
    severity: info
clean:
  - SKILL.md: {text: "---\ndescription: Summarise notes.\n---\n", repeat: "- A step.\n", times: 500}
