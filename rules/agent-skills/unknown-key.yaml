id: agent-skills/unknown-key
category: quality
severity: warning
confidence: high
opt-in: true
summary: The frontmatter has a key that the specification lacks.
why: OpenClaw does not mind, but agents that follow the Agent Skills specification may refuse the skill.
fix: Keep to `name`, `description`, `license`, `compatibility`, `allowed-tools` and `metadata`; put the rest under `metadata`.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      version: 1.0.0
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      license: MIT
      ---
      Summarise the notes.
