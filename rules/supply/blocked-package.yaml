id: supply/blocked-package
category: security
severity: error
confidence: high
summary: The package depends on something that your `blocked-packages` setting lists.
why: You have ruled this dependency out.
fix: Remove the dependency.
flagged:
  - package.json: |
      {"dependencies": {"left-pad": "^1.3.0"}}
    settings: |
      [policy]
      blocked-packages = ["left-pad", "@acme/*"]
  - package.json: |
      {"dependencies": {"pad": "npm:@acme/pad@1"}}
    settings: |
      [policy]
      blocked-packages = ["left-pad", "@acme/*"]
clean:
  - package.json: |
      {"dependencies": {"left-pad-cli": "^1.3.0"}}
    settings: |
      [policy]
      blocked-packages = ["left-pad", "@acme/*"]
