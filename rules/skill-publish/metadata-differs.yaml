id: skill-publish/metadata-differs
category: publish
severity: warning
confidence: high
summary: ClawHub and the host read different requirements or install steps.
why: >-
  ClawHub prefers `clawdbot`, then `clawdis`, then `openclaw`, and falls back on top-level keys. The
  host reads `openclaw`, then `clawdbot`, and nothing else. The skill's page then promises what the
  host does not check, or hides what it does.
fix: >-
  Keep one block, `metadata.openclaw`, in block YAML, with every required variable in
  `requires.env`.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata:
        openclaw: {requires: {bins: [pandoc]}}
        clawdbot: {requires: {bins: [jq]}}
      ---
  - SKILL.md: |
      ---
      description: Summarise notes.
      requires: {env: [NOTES_API_KEY]}
      ---
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata: {openclaw: {requires: {bins: [jq]}}}
      ---
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata: "{openclaw: {os: ['linux']}}"
      ---
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata:
        openclaw:
          envVars: [{name: NOTES_API_KEY, required: true}]
      ---
clean:
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata:
        openclaw: {emoji: N, requires: {bins: [jq]}}
        clawdbot: {requires: {bins: [jq]}}
      ---
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata: '{"openclaw": {"os": ["linux",]}}'
      ---
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata:
        openclaw:
          envVars: [{name: NOTES_URL, required: false}]
      ---
