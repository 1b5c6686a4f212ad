id: agent-skills/syntax
category: quality
severity: warning
confidence: high
opt-in: true
summary: The frontmatter uses YAML that the specification's validator lacks.
why: OpenClaw does not mind, but agents that follow the Agent Skills specification may refuse the skill.
fix: Use indented YAML with no brackets, anchors or tags, and save the file without a byte-order mark.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      allowed-tools: [Read]
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      license: &terms MIT
      ---
      Summarise the notes.
  - SKILL.md: "\ufeff---\ndescription: Summarise notes. Use when asked for minutes.\nname: example\n---\nSummarise the notes.\n"
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      allowed-tools: "[Read]"
      metadata:
        author: someone
      ---
      Summarise the notes.
