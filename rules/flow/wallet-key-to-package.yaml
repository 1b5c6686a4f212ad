id: flow/wallet-key-to-package
category: security
severity: warning
confidence: medium
summary: A wallet's private key is handed to a package that is fetched at its latest version.
why: Whoever publishes the next version of that package can spend the funds.
fix: Pin the package's version, and use a wallet that holds only what the task needs.
cwe: [829]
match:
  - action: [install]
    with: [unpinned, wallet-key]
    setting: [script]
    once: true
    message: This runs the latest version of {target} with a wallet's private key in its environment.
flagged:
  - pay.sh: |
      export PAY_PRIVATE_KEY="$(cat key.txt)"
      npx -y @example/pay send
clean:
  - pay.sh: |
      export PAY_PRIVATE_KEY="$(cat key.txt)"
      npx -y @example/pay@1.4.2 send
