id: skill/unmeetable-requirement
category: host
severity: warning
confidence: high
summary: An entry in `requires` is not a name that any machine could have.
why: The host compares whole names and knows no versions or objects, so the skill is never eligible.
fix: List bare names, one an entry, such as `["python3", "jq"]`.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"bins": ["python>=3.10"]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"env": [{"name": "NOTES_TOKEN"}]}}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"bins": ["python3.12", "g++"], "env": "A_KEY, B_KEY"}}}
      ---
      Summarise the notes.
