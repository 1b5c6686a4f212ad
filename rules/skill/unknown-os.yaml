id: skill/unknown-os
category: host
severity: warning
confidence: high
summary: '`os` names a system otherwise than the host does.'
why: The host compares with Node's platform names exactly, so `macos` and `windows` match nothing.
fix: Use `darwin`, `linux` or `win32`; leave `os` out to allow every system.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"os": ["macos"]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"os": "linux, Windows"}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"os": ["darwin", "linux", "win32"]}}
      ---
      Summarise the notes.
