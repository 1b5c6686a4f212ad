id: agent-skills/metadata
category: quality
severity: warning
confidence: high
opt-in: true
summary: '`metadata` is not a map of strings.'
why: OpenClaw does not mind, but agents that follow the Agent Skills specification may refuse the skill.
fix: Keep `metadata` flat. OpenClaw's gates need nesting, so ignore this rule if the skill has any.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata:
        openclaw:
          emoji: N
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata:
        author: someone
      ---
      Summarise the notes.
