id: secrets/personal-workspace
category: security
severity: warning
confidence: medium
summary: The package ships an agent's working memory and its notes on its owner, or a conversation's transcript.
why: These files record a person's life and accounts, and an agent that reads them may take them for its own memory.
fix: Publish only the skill's own folder, without `USER.md`, `MEMORY.md` and `memory/`.
cwe: [359]
flagged:
  - USER.md: Prefers short answers. Works nights.
    memory/2026-01-05.md: Booked the dentist.
  - sessions/1.jsonl: |
      {"type":"session","version":3}
      {"type":"message","message":{"role":"user","content":"Book the dentist."}}
clean:
  - templates/USER.md: Describe the user here.
