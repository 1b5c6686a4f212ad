id: scan/internal-error
category: security
severity: error
confidence: high
incomplete: true
summary: skill-vet itself failed on the package.
why: Nothing in the package was checked, and input made to crash a scanner must not pass it.
fix: This is a fault in skill-vet. Report it with the package that causes it.
clean:
  - a.sh: echo ok
