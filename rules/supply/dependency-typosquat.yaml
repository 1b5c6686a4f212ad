id: supply/dependency-typosquat
category: security
severity: warning
confidence: medium
summary: A dependency's name is one slip away from a popular package's, or an alias gives it that name.
why: Attackers register such names, and their install scripts run on whoever makes the slip.
fix: Correct the name, or check who publishes the package.
cwe: [1357]
flagged:
  - package.json: |
      {"dependencies": {"exrpess": "^4.18.0"}}
  - requirements.txt: |
      reqeusts>=2.31
  - Dockerfile: |
      RUN pip install reqeusts
  - body: |
      ```sh
      npm install -g typescirpt
      ```
  - SKILL.md: |
      ---
      name: example
      description: Summarise notes.
      metadata: {"openclaw": {"install": [{"kind": "node", "package": "pupeteer"}]}}
      ---
  - package.json: |
      {"dependencies": {"lodash": "npm:tide-helpers@1.0.0"}}
clean:
  - package.json: |
      {"dependencies": {"lodash": "npm:lodash-es@4.17.21", "react": "npm:@preact/compat"}}
  - package.json: |
      {"dependencies": {"express": "^4.18.0", "preact": "^10.0.0"}}
  - requirements.txt: |
      Python_Dateutil
