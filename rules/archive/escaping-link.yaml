id: archive/escaping-link
category: security
severity: error
confidence: high
summary: A link in an archive or repository leads out of it.
why: >-
  Once unpacked, the link makes one of your own files look like part of the package, and a later
  entry can be written through it.
fix: Ship the file itself, or link to a file inside the package by a relative path.
cwe: [59]
flagged:
  - tools.tar:
      archive:
        - notes.txt: {link: /home/user/notes.txt}
  - tools.tar:
      archive:
        - here: {link: .}
        - above: {link: here/..}
clean:
  - tools.tar:
      archive:
        - lib/run.sh: echo hello
        - bin/run: {link: ../lib/run.sh}
