id: skill/yaml-repaired
category: host
severity: info
confidence: high
summary: A value is invalid YAML that OpenClaw alone repairs.
why: The skill loads, but ClawHub publishes it with empty frontmatter and other agents refuse it. Wrapping the line breaks OpenClaw's repair too.
fix: Put the value in double quotes.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when: asked.
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: "Summarise notes. Use when: asked."
      ---
      Summarise the notes.
