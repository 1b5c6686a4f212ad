id: archive/too-large
category: security
severity: warning
confidence: high
incomplete: true
summary: An archive is over a limit on unpacked size, entries or nesting.
why: >-
  What lies past the limit was not scanned, and unpacking it may fill the disk.
fix: Ship less, or as plain files. To vet an archive that you know to be large, raise `--max-unpacked` or `--max-entries`.
cwe: [409]
flagged:
  - a.tar:
      archive:
        - b.tar: {archive: [c.tar: {archive: [d.tar: {archive: [run.sh: echo hello]}]}]}
clean:
  - a.tar:
      archive:
        - b.tar: {archive: [run.sh: echo hello]}
