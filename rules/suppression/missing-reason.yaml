id: suppression/missing-reason
category: quality
severity: warning
confidence: high
summary: A suppression comment gives no reason, so it is not applied.
why: The next reader cannot tell an accepted risk from a silenced one without the reason.
fix: "Add the reason after the rule: `skill-vet: ignore group/rule -- why this is fine`."
flagged:
  - body: "<!-- skill-vet: ignore files/unreviewable -->"
  - run.sh: "echo done  # skill-vet: ignore files/unreviewable --"
clean:
  - run.sh: "echo done  # skill-vet: ignore files/unreviewable -- built in CI"
