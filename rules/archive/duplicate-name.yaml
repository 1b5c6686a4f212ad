id: archive/duplicate-name
category: security
severity: warning
confidence: high
summary: Two entries of an archive have the same name.
why: >-
  Some programs take the first copy and some the last, so a reviewer can be shown one file while
  the other is installed. Each copy is scanned.
fix: Pack the archive afresh instead of adding to it.
cwe: [694]
flagged:
  - tools.tar:
      archive:
        - run.sh: echo one
        - run.sh: echo two
  - tools.tar:
      archive:
        - lib: echo one
        - lib/run.sh: echo two
clean:
  - tools.tar:
      archive:
        - one/run.sh: echo one
        - two/run.sh: echo two
