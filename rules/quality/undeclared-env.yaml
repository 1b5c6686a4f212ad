id: quality/undeclared-env
category: quality
severity: warning
confidence: medium
summary: The code needs an environment variable that `requires.env` omits.
why: >-
  The host offers a skill only where its requirements are met, and tells the user what is missing.
  Without the entry, the agent tries the skill and fails. It is advice where only part of the skill
  needs the variable.
fix: >-
  List it in `metadata.openclaw.requires.env`. If the skill can do without, name it as `primaryEnv`
  only.
flagged:
  - body: 'Set `NOTES_API_KEY`, then run `scripts/notes.py`.'
    scripts/notes.py: "import os\nkey = os.environ['NOTES_API_KEY']\n"
    severity: warning
  - body: 'Run `scripts/notes.py`. `NOTES_API_KEY` is optional.'
    scripts/notes.py: "import os\nkey = os.environ.get('NOTES_API_KEY')\n"
    severity: info
clean:
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata: {"openclaw": {"requires": {"env": ["NOTES_API_KEY"]}}}
      ---
      Set `NOTES_API_KEY`, then run `scripts/notes.py`.
    scripts/notes.py: "import os\nkey = os.environ['NOTES_API_KEY']\n"
  - body: 'Run `scripts/notes.js`.'
    scripts/notes.js: 'const url = process.env.NOTES_URL || "https://example.com";'
  - tests/test_notes.py: "import os\nkey = os.environ['NOTES_API_KEY']\n"
  - body: 'Set `NOTES_API_KEY`, then run `scripts/notes.py`.'
    scripts/notes.py: "import os\nkey = os.getenv('NOTES_API_KEY')\nif not key:\n    key = open('config.txt').read()\n"
    severity: warning
  - body: 'Run `scripts/notes.py`. It reads `NOTES_API_KEY` unless you pass `--key`.'
    scripts/notes.py: "import os\nkey = os.getenv('NOTES_API_KEY')\n"
    severity: warning
