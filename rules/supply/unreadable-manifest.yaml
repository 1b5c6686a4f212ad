id: supply/unreadable-manifest
category: quality
severity: warning
confidence: high
summary: A `package.json`, `pyproject.toml` or lock file cannot be parsed.
why: The installer stops at it, and the dependencies that it lists go unchecked.
fix: Correct the syntax at the marked place, or remove the file.
flagged:
  - package.json: |
      {"dependencies": {"ical": "^2.0.0"
  - pyproject.toml: |
      [project
clean:
  - package.json: |
      {"dependencies": {"ical": "^2.0.0"}}
