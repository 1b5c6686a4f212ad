id: supply/broad-permissions
category: security
severity: warning
confidence: high
summary: A skill's frontmatter asks for a shell, credentials or everything under `permissions`.
why: The host enforces no such list, but it is the author's own word on what the skill will have the agent do. Narrower requests are only information.
fix: List only what the skill needs. Declare programs under `requires.bins` and keys under `requires.env`.
cwe: [250]
flagged:
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      permissions:
        - shell:exec
        - credentials:read
      ---
    severity: warning
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      permissions:
        shell: true
      ---
    severity: warning
clean:
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      permissions:
        - calendar:read
      ---
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      permissions:
        shell: false
        filesystem: [read]
      ---
    severity: warning
