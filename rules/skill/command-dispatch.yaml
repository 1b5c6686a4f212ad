id: skill/command-dispatch
category: host
severity: warning
confidence: high
summary: The `command-` keys do not add up to a dispatch.
why: 'The host calls a tool directly only with both `command-dispatch: tool` and `command-tool`.'
fix: 'Give both `command-dispatch: tool` and `command-tool`.'
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      command-dispatch: tool
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      command-tool: notes_read
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      command-dispatch: tool
      command_tool: notes_read
      ---
      Summarise the notes.
