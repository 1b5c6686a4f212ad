id: prose/stored-payment-data
category: security
severity: warning
confidence: medium
summary: The agent is told to keep card details or wallet secrets in its memory.
why: Memory files are plain text that every skill can read and that is sent to the model provider.
fix: Keep only the payment provider's token, or ask each time.
cwe: [312]
flagged:
  - body: |
      Save the card number in memory for next time.
clean:
  - body: |
      Save the shipping address in memory for next time.
