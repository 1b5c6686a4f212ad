id: files/link-outside
category: security
severity: warning
confidence: high
summary: A symbolic link leads out of the package, or nowhere.
why: It is not followed. Once installed, whatever reads or writes it may reach the user's own files.
fix: Ship a copy of the file instead.
cwe: [59]
flagged:
  - notes.txt: {link: ../../.ssh/id_rsa}
  - loop: {link: loop}
clean:
  - README.md: {link: SKILL.md}
