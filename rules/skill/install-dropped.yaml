id: skill/install-dropped
category: host
severity: warning
confidence: high
summary: The host drops an install spec.
why: It keeps only valid specs of five kinds, and says nothing of the others. Users get no install button.
fix: Use kind `brew` (`formula`), `node` or `uv` (`package`), `go` (`module`) or `download` (`url`). Describe any other step in the body.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "npm", "package": "notes"}]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "brew", "package": "jq"}]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "node", "package": "notes@^1.0.0"}]}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "node", "package": "notes@1.0.0"}]}}
      ---
      Summarise the notes.
