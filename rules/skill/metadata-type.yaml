id: skill/metadata-type
category: host
severity: warning
confidence: high
summary: A metadata value has the wrong type.
why: The host ignores it in silence.
fix: Give the value the type that the message names.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"always": "true"}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": ["jq"]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": {"kind": "brew", "formula": "jq"}}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"always": true, "requires": {"bins": "jq, curl"}}}
      ---
      Summarise the notes.
