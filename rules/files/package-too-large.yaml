id: files/package-too-large
category: security
severity: warning
confidence: high
incomplete: true
summary: The package has more files or bytes than the limits, so some files were not read.
why: What went unread could do anything, so the package cannot pass `vet`.
fix: Leave out caches and installed dependencies, or raise `package-files` or `package-bytes` in the settings.
flagged:
  - {a.txt: a, b.txt: b, c.txt: c, settings: limits.package-files = 3}
clean:
  - {a.txt: a, settings: limits.package-files = 3}
