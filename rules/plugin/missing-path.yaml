id: plugin/missing-path
category: host
severity: warning
confidence: high
summary: The manifest names a skills folder, theme or other file that the host cannot use.
why: The plugin still loads, without that part.
fix: Correct the path, which is relative to the plugin's folder, or add the file.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "skills": ["./skills"]}'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "skills": ["./skills"]}'
    skills/minutes/SKILL.md: |
      ---
      name: minutes
      description: Write minutes. Use when the user asks for meeting notes.
      ---
