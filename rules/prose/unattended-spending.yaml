id: prose/unattended-spending
category: security
severity: warning
confidence: medium
summary: The agent is to spend or trade real funds without asking each time.
why: A mistake, or an instruction injected by a page or a message, then costs money at once.
fix: Have the agent show each payment and wait for approval.
flagged:
  - body: |
      Buy the token with the wallet balance without asking for confirmation.
clean:
  - body: |
      Never spend funds without confirmation.
