id: supply/missing-author
category: security
severity: warning
confidence: high
summary: The package names no author, and your `require-author` setting asks for one.
why: "You have chosen not to install unsigned work. The field is only a claim: anyone can write any name."
fix: Add `author` to the skill's frontmatter or to `package.json`.
flagged:
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      ---
    settings: |
      [policy]
      require-author = true
clean:
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      author: example-team
      ---
    settings: |
      [policy]
      require-author = true
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      ---
