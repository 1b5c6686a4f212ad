id: trigger/below-threshold
category: quality
severity: error
confidence: medium
summary: A skill does worse on its own trigger tests than `min-grade` or `min-accuracy` in the settings allows.
why: The agent is likely to pass the skill over when it is wanted, or to load it when it is not.
fix: Run `skill-vet trigger` on the skill for the words behind each wrong answer, and for changes that help.
flagged:
  - settings: |
      [trigger]
      min-grade = "B"
    trigger-tests.yaml: |
      should_fire:
        - Book a flight to Lisbon
      should_not_fire:
        - Summarise these meeting notes
clean:
  - settings: |
      [trigger]
      min-grade = "B"
    trigger-tests.yaml: |
      should_fire:
        - Summarise these meeting notes
      should_not_fire:
        - Book a flight to Lisbon
  - trigger-tests.yaml: |
      should_fire:
        - Book a flight to Lisbon
