id: skill/shadows-bundled
category: host
severity: warning
confidence: high
summary: The skill has the name of one that ships with the host.
why: A workspace skill replaces the bundled one, so users lose that skill by installing this.
fix: Choose another `name`, unless replacing the bundled skill is the point.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: weather
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      name: weather-alerts
      ---
      Summarise the notes.
