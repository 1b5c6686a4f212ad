id: skill/metadata-ignored
category: host
severity: warning
confidence: high
summary: Metadata stands under a namespace that the host does not read.
why: The host reads `metadata.openclaw`, or else `metadata.clawdbot`, and nothing more. The skill loads without its requirements and install steps.
fix: Put the block under `metadata.openclaw`.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"moltbot": {"requires": {"bins": ["jq"]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"requires": {"bins": ["jq"]}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"emoji": "N"}, "clawdbot": {"os": ["linux"]}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"clawdbot": {"requires": {"bins": ["jq"]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata:
        author: someone
        version: "1.0"
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {"os": ["linux"]}, "moltbot": {"os": ["linux"]}}
      ---
      Summarise the notes.
