id: skill-publish/thin-content
category: publish
severity: error
confidence: high
summary: The body is too short for a new skill.
why: >-
  ClawHub refuses a new skill whose body has under 28 words or 140 characters, blanks aside, and
  from a newcomer one under 45 words or 260 characters. Chinese, Japanese and Korean need less.
  Later releases are not checked.
fix: Describe the steps, give an example, and say what can go wrong.
flagged:
  - {body: 'Keep it short.', severity: error}
  - SKILL.md: {text: "---\ndescription: Summarise notes.\n---\n", repeat: "Summarise notes. ", times: 22}
    severity: warning
clean:
  - SKILL.md: {text: "---\ndescription: Summarise notes.\n---\n", repeat: "Summarise notes. ", times: 23}
  - SKILL.md: {text: "---\ndescription: 整理会议记录\n---\n", repeat: "把会议记录整理成纪要。", times: 13}
