id: suppression/invalid
category: quality
severity: warning
confidence: high
summary: A suppression comment names no rule, names one that does not exist, or has the wrong form.
why: The comment looks as if it accepts a finding, but it does nothing.
fix: "Write `skill-vet: ignore group/rule -- reason`, with the rule's full id."
flagged:
  - run.sh: "echo done  # skill-vet: ignore files/unreviewble -- built in CI"
  - run.sh: "echo done  # skill-vet: ignore -- built in CI"
  - index.js: "// skill-vet: disable-next-line files/unreviewable -- built in CI"
clean:
  - run.sh: "# skill-vet: the scanner that checks this script"
