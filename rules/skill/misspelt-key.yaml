id: skill/misspelt-key
category: host
severity: warning
confidence: high
summary: A key is a slip away from one that the host reads.
why: Keys are case-sensitive, and the host ignores unknown ones in silence.
fix: Correct the key.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      user_invocable: false
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"require": {"bins": ["jq"]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"requires": {"envs": ["NOTES_TOKEN"]}}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      version: 1.0.0
      tags: [notes]
      license: MIT
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      command_dispatch: tool
      command_tool: notes_read
      ---
      Summarise the notes.
