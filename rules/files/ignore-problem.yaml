id: files/ignore-problem
category: quality
severity: warning
confidence: high
summary: A `.vettrignore`, or one of its patterns, was set aside.
why: A pattern cannot exclude everything, the skill file or `package.json`, and a file that cannot be read excludes nothing.
fix: Save the file as UTF-8, with one glob a line, and name only the folders to leave out.
flagged:
  - .vettrignore: "*\n"
clean:
  - .vettrignore: "fixtures/\n"
