id: quality/long-description
category: quality
severity: warning
confidence: high
summary: The description is over 1,024 characters; over 500 is advice.
why: >-
  Every description is in every prompt, and the host shortens them all once the list passes 18,000
  characters. The Agent Skills specification allows 1,024.
fix: Keep what the skill does and when to use it, and move the rest to the body.
flagged:
  - SKILL.md: |
      ---
      name: notes
      description: >-
        Summarise meeting notes into minutes. Use when the user asks for minutes, a recap, a
        summary, a digest, a write-up, a follow-up mail, a list of decisions, a list of action
        items, a list of open questions or a list of those present. The skill reads plain text,
        subtitles, chat exports and mail threads, works out who spoke, drops small talk, groups
        what is left by subject, orders the subjects by the time spent on them, finds each promise
        and its owner, looks for dates, and writes one page with a heading for each subject and a
        table of tasks.
      ---
    severity: info
clean:
  - SKILL.md: "---\nname: notes\ndescription: Summarise meetings. Use when the user asks for minutes.\n---\n"
