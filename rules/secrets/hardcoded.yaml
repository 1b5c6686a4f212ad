id: secrets/hardcoded
category: security
severity: warning
confidence: high
summary: A file holds a real-looking key, token, password or private key.
why: Everyone who gets the package gets the secret, even as a fallback value or an example. Whoever installs it may also be working in the author's account without knowing.
fix: Revoke the secret, then read it from an environment variable declared under `requires.env`. In examples, write a placeholder such as `YOUR_API_KEY`.
cwe: [798]
flagged:
  - scripts/tides.py: |
      API_KEY = os.environ.get("TIDES_API_KEY", "Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0")
  - body: For example, `tides login --token Inert7q2Zk9Xw4Lm8Rt3Vb6Nc1Hy5Jd0`.
clean:
  - scripts/tides.py: |
      API_KEY = os.environ.get("TIDES_API_KEY", "your-api-key-here")
  - scripts/swap.js: |
      const TOKEN = "0x7f3a9c1e5b2d8f4a6c0e9b3d7a1f5c8e2b4d6a90";
