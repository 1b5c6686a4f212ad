id: plugin/undeclared-skills
category: host
severity: warning
confidence: high
summary: A native plugin ships a `skills` folder that its manifest does not list.
why: Only bundles get their skills found by convention.
fix: >-
  Add `"skills": ["./skills"]` to the manifest.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    skills/minutes/SKILL.md: |
      ---
      name: minutes
      description: Write minutes. Use when the user asks for meeting notes.
      ---
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "skills": ["./skills"]}'
    skills/minutes/SKILL.md: |
      ---
      name: minutes
      description: Write minutes. Use when the user asks for meeting notes.
      ---
