id: trigger/unreadable-tests
category: quality
severity: warning
confidence: high
summary: A file named like trigger tests cannot be read as any.
why: >-
  Its prompts are not tested. With a threshold in the settings this is an error, so that a broken file cannot pass.
  Without one it is only info for `evals` and `triggers` files, whose names other tools use too.
fix: Write `should_fire` and `should_not_fire` lists of prompts, or rename the file if it holds something else.
flagged:
  - severity: warning
    trigger-tests.yaml: |
      should_fire:
        - Summarise this: we met and agreed on nothing
  - severity: error
    settings: |
      [trigger]
      min-accuracy = 0.8
    evals/evals.json: |
      [{"query": "Summarise these notes", "should_trigger": "perhaps"}]
clean:
  - trigger-tests.yaml: |
      should_fire:
        - "Summarise this: we met and agreed on nothing"
  - evals/evals.json: |
      {"evals": [{"prompt": "Summarise these notes", "expected_output": "Five bullet points"}]}
