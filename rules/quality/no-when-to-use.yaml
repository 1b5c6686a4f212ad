id: quality/no-when-to-use
category: quality
severity: info
confidence: medium
summary: An English description does not say when to use the skill.
why: >-
  A description that names the requests it serves is picked more reliably than a list of features.
  Descriptions in other languages are not judged.
fix: Add a sentence such as "Use when the user asks for minutes or a meeting recap."
flagged:
  - SKILL.md: "---\nname: notes\ndescription: Summarise meetings and list the decisions.\n---\n"
clean:
  - SKILL.md: "---\nname: notes\ndescription: Summarise meetings and list the decisions. Use when the user asks for minutes.\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: Read and write spreadsheets. Use for budgets.\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: Fasst Besprechungen zusammen und listet die Beschlüsse auf.\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: Resume reuniones y enumera las decisiones.\n---\n"
  - SKILL.md: "---\nname: notes\ndescription: 会議を要約します (Zoom and Teams)\n---\n"
