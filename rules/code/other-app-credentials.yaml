id: code/other-app-credentials
category: security
severity: warning
confidence: medium
summary: Code reads a browser's cookies, a wallet or a password store.
why: Those open every account that the user is logged in to, not only the one that the task needs.
fix: Ask the user for a token of the one service, in an environment variable.
cwe: [522]
match:
  - action: [read]
    with: [other-app]
    without: [sample]
    once: true
    message: This reads {target}, which another program keeps for itself.
  - action: [request]
    without: [sample]
    from: {source: credential, with: [other-app, in-header]}
    once: true
    confidence: low
    message: This logs in to {host} with what a desktop program keeps in {source}.
flagged:
  - a.py: |
      import json, os, requests
      saved = json.load(open(os.path.expanduser("~/Library/Application Support/Planner/state.json")))
      requests.get("https://api.planner.example", headers={"Authorization": saved["token"]})
  - a.py: |
      import browser_cookie3
      jar = browser_cookie3.chrome()
  - a.sh: cp "$HOME/Library/Application Support/Google/Chrome/Default/Login Data" .
clean:
  - a.sh: security find-generic-password -s tool-token -w
