id: skill/metadata-unparsable
category: host
severity: warning
confidence: high
summary: The host cannot parse `metadata` and drops all of it.
why: When the value starts on the key's line, the host parses that one line as JSON5, even if the whole is valid YAML.
fix: Write `metadata` as indented YAML, or as valid JSON on one line.
flagged:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {openclaw: {requires: {bins: [jq]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {"openclaw": {
        "requires": {"bins": ["jq"]}}}
      ---
      Summarise the notes.
clean:
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata:
        {openclaw: {requires: {bins: [jq]}}}
      ---
      Summarise the notes.
  - SKILL.md: |
      ---
      description: Summarise notes. Use when asked for minutes.
      metadata: {author: someone}
      ---
      Summarise the notes.
