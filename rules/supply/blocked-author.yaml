id: supply/blocked-author
category: security
severity: error
confidence: high
summary: The package is by someone that your `blocked-authors` setting lists.
why: You have ruled this author out.
fix: Do not install it, or take the name off the list.
flagged:
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      author: Example-Team <team@mail.example>
      ---
    settings: |
      [policy]
      blocked-authors = ["example-team"]
  - _meta.json: |
      {"owner": "example-team"}
    settings: |
      [policy]
      blocked-authors = ["example-team"]
clean:
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      author: example-team-two
      ---
    settings: |
      [policy]
      blocked-authors = ["example-team"]
