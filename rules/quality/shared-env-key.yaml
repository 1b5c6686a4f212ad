id: quality/shared-env-key
category: quality
severity: warning
confidence: high
summary: The text tells users to put a key in the top-level `env` of the host's config.
why: >-
  Every skill, and every command of every agent, sees what is under `env.vars`. A key directly under
  `env` makes the config invalid. A skill's own `apiKey` is set only for the runs that have the
  skill, and can be a secret reference.
fix: Declare the variable as `primaryEnv`, and have users set `skills.entries.<skill>.apiKey`.
cwe: [668]
flagged:
  - body: |
      Add this to `~/.openclaw/openclaw.json`:

      ```json
      { "env": { "NOTES_API_KEY": "your-key" } }
      ```
  - body: |
      ```json5
      // openclaw.json
      env: { vars: { NOTES_TOKEN: "your-token" } },
      ```
  - body: 'Run `openclaw config set env.vars.NOTES_API_KEY your-key`.'
clean:
  - body: |
      Add this to `~/.openclaw/openclaw.json`:

      ```json
      { "skills": { "entries": { "notes": { "env": { "NOTES_API_KEY": "your-key" } } } } }
      ```
  - body: |
      Add this to `~/.openclaw/openclaw.json`:

      ```json
      { "env": { "vars": { "NOTES_URL": "https://example.com" } } }
      ```
  - body: |
      Add this to your editor's settings:

      ```json
      { "env": { "NOTES_API_KEY": "your-key" } }
      ```
