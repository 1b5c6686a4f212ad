id: archive/case-collision
category: security
severity: warning
confidence: high
summary: Two entries of an archive have names that differ only in letter case or Unicode form.
why: >-
  On macOS and Windows they are one file, so what is installed there is not what was reviewed on
  Linux. Each copy is scanned.
fix: Rename or remove one of the two.
cwe: [178]
flagged:
  - tools.tar:
      archive:
        - run.sh: echo one
        - Run.sh: echo two
clean:
  - tools.tar:
      archive:
        - Docs/one.txt: one
        - docs/two.txt: two
