id: suppression/unused
category: quality
severity: warning
confidence: high
summary: A suppression comment names a rule that finds nothing in the lines it covers.
why: A leftover comment hides the next real finding there, under a reason that was written for something else.
fix: Delete the comment, or move it to the end of the line it is meant for or to the line above.
flagged:
  - run.sh: |
      # skill-vet: ignore files/unreviewable -- the helper is built in CI
      echo done
clean:
  - body: "Write `<!-- skill-vet: ignore files/unreviewable -- why -->` to accept a finding."
  - run.sh: |
      echo "# skill-vet: ignore files/unreviewable -- only an example"
