id: config/prototype-key
category: security
severity: warning
confidence: high
summary: A config, plan, plugin manifest or skill metadata has the key `__proto__`, `constructor` or `prototype`.
why: Code that merges such data key by key ends up changing every object in the process.
fix: Remove or rename the key.
cwe: [1321]
flagged:
  - openclaw.json: |
      { skills: { entries: { __proto__: { enabled: true } } } }
  - openclaw.plugin.json: |
      {"id": "example", "configSchema": {}, "constructor": {"prototype": {"admin": true}}}
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      metadata: {"openclaw": {"__proto__": {"always": true}}}
      ---
clean:
  - openclaw.plugin.json: |
      {"id": "example", "configSchema": {"properties": {"prototype": {"type": "string"}}}}
