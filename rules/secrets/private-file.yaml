id: secrets/private-file
category: security
severity: warning
confidence: high
summary: The package ships a filled-in `.env`, a cookie jar, a token cache, a key store, a wallet or a command history.
why: Such a file holds its owner's logins, and was almost certainly published by accident.
fix: Remove the file from the package and revoke what it holds. Ship a `.env.example` with placeholders instead.
cwe: [538]
flagged:
  - .env: |
      MAIL_PASSWORD=inert-tulip
  - cookies.txt: "# Netscape HTTP Cookie File\nshop.example\tFALSE\t/\tTRUE\t0\tsid\tinert-session\n"
  - state.json: '{"cookies": [{"name": "sid", "value": "inert-session", "domain": "shop.example", "httpOnly": true}]}'
  - token.json: '{"refresh_token": "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0"}'
  - id.json: '[201,7,144,33,250,18,97,180,66,139,2,222,71,163,45,198,120,9,233,84,157,28,191,103,240,51,134,13,211,76,169,39,186,112,5,228,90,151,23,205,61,142,247,35,175,108,16,217,81,130,254,47,194,99,160,11,236,68,148,30,183,116,55,209]'
clean:
  - .env: |
      TIDES_KEY=paste_key
  - .env: |
      PORT=8080
      MAIL_PASSWORD=your-password
  - .env.example: |
      MAIL_PASSWORD=inert-tulip
