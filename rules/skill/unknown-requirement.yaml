id: skill/unknown-requirement
category: host
severity: warning
confidence: high
summary: '`requires` holds a key that the host does not check.'
why: The author expects a gate, but the host offers the skill regardless.
fix: Use `bins`, `anyBins`, `env` or `config`. State other needs in the body, or add an `install` step.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"python": ["requests"]}}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"bins": ["python3"]}}}
      ---
      Summarise the notes.
