id: skill/invalid-flag
category: host
severity: warning
confidence: high
summary: '`user-invocable` or `disable-model-invocation` is not a boolean.'
why: The host falls back to the default, which may be the opposite of what was meant.
fix: Write `true` or `false`.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      user-invocable: never
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      user-invocable: off
      ---
      Summarise the notes.
