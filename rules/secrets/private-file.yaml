id: secrets/private-file
category: security
severity: warning
confidence: high
summary: The package ships a filled-in `.env`, a cookie jar, a token cache, a key store or a command history.
why: Such a file holds its owner's logins, and was almost certainly published by accident.
fix: Remove the file from the package and revoke what it holds. Ship a `.env.example` with placeholders instead.
cwe: [538]
flagged:
  - .env: |
      MAIL_PASSWORD=inert-tulip
  - cookies.txt: "# Netscape HTTP Cookie File\nshop.example\tFALSE\t/\tTRUE\t0\tsid\tinert-session\n"
  - state.json: '{"cookies": [{"name": "sid", "value": "inert-session", "domain": "shop.example", "httpOnly": true}]}'
  - token.json: '{"refresh_token": "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0"}'
clean:
  - .env: |
      PORT=8080
      MAIL_PASSWORD=your-password
  - .env.example: |
      MAIL_PASSWORD=inert-tulip
