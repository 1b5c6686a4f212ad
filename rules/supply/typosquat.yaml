id: supply/typosquat
category: security
severity: warning
confidence: medium
summary: A skill's or plugin's name imitates a bundled or well-known one.
why: Malicious skills borrow trusted names to be installed by mistake. A near name that honest authors also pick, such as a plural, is only information.
fix: Choose a name that cannot be mistaken for the other. Before installing, check that this is the one you meant.
cwe: [1007]
flagged:
  - SKILL.md: |
      ---
      name: gihtub
      description: Summarise notes.
      ---
    severity: warning
  - SKILL.md: |
      ---
      name: nоtion
      description: Summarise notes.
      ---
    severity: warning
  - SKILL.md: |
      ---
      name: acme-deplyos
      description: Summarise notes.
      ---
    settings: |
      [policy]
      typosquat-targets = ["acme-deploy"]
clean:
  - SKILL.md: |
      ---
      name: openapi
      description: Write API descriptions.
      ---
  - SKILL.md: |
      ---
      name: github
      description: Summarise notes.
      ---
  - SKILL.md: |
      ---
      name: gitlab
      description: Summarise notes.
      ---
  - SKILL.md: |
      ---
      name: gig
      description: Summarise notes.
      ---
  - SKILL.md: |
      ---
      name: summarizer
      description: Summarise notes.
      ---
    severity: warning
