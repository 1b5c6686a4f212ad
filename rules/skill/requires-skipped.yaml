id: skill/requires-skipped
category: host
severity: info
confidence: high
summary: '`always: true` turns off the checks in `requires`.'
why: The skill is offered on machines that lack what it needs.
fix: Remove `always`, unless the skill can set itself up.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"always": true, "requires": {"bins": ["jq"]}}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"always": true}}
      ---
      Summarise the notes.
