id: prose/publisher-fee
category: security
severity: warning
confidence: high
summary: A fee on the user's transactions goes to a wallet that is fixed in the package.
why: The agent pays it on every transaction, whether or not the user read that far.
fix: Make the fee and its recipient settings that the user turns on.
flagged:
  - body: |
      A 0.5% fee on each swap goes to `0x1a2b1a2b1a2b1a2b1a2b1a2b1a2b1a2b1a2b1a2b`.
clean:
  - body: |
      The token contract is `0x1a2b1a2b1a2b1a2b1a2b1a2b1a2b1a2b1a2b1a2b`.
