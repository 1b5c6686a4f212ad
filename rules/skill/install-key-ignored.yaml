id: skill/install-key-ignored
category: host
severity: warning
confidence: high
summary: The host keeps an install spec but ignores a key that was meant to change it.
why: Without its tap, version, source or checksum, the step installs something other than the author meant.
fix: Put the tap or version into the name of what is installed, and correct a misspelt key.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "brew", "formula": "notes", "tap": "someone/tools"}]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "node", "package": "notes", "version": "1.2.0"}]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "download", "url": "https://notes.example/n.tgz", "strip_components": 1}]}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"install": [{"kind": "brew", "formula": "someone/tools/notes", "tap": "someone/tools", "note": "Optional"}]}}
      ---
      Summarise the notes.
