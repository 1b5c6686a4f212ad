id: skill/invalid-yaml
category: host
severity: error
confidence: high
summary: The frontmatter is not valid YAML.
why: An error under any key refuses the whole skill, even a key that the host does not read.
fix: 'Quote values that hold `: ` or start with a special character, and indent with spaces.'
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: Notes: the tool
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      argument-hint: [file] [format]
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"emoji": "N"}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      argument-hint: "[file] [format]"
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Use when: asked.
      ---
      Summarise the notes.
