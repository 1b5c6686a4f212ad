id: files/too-large
category: security
severity: warning
confidence: high
incomplete: true
summary: A text file is over the size limit, so only its start was read.
why: Padding is a way to push a payload past a scanner, so the package cannot pass `vet`.
fix: Make the file smaller, leave it out, or raise `file-bytes` in the settings.
flagged:
  - run.sh: {text: "echo hi", repeat: "\n", times: 3000}
    settings: limits.file-bytes = 2000
clean:
  - run.sh: {text: "echo hi", repeat: "\n", times: 1000}
    settings: limits.file-bytes = 2000
