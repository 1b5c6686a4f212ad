id: skill/misplaced-key
category: host
severity: warning
confidence: high
summary: A key that the host knows stands where it does not look.
why: Gates count only inside `metadata.openclaw`, and invocation flags only at the top level.
fix: Move the key to the place that the message names.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      requires:
        bins: [jq]
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"os": ["linux"]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"env": ["NOTES_TOKEN"]}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"os": ["linux"], "requires": {"bins": ["jq"]}}}
      ---
      Summarise the notes.
