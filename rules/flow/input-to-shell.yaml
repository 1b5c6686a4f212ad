id: flow/input-to-shell
category: security
severity: warning
confidence: medium
summary: Outside input is pasted into a shell command.
why: An agent passes on text from web pages and messages. A `;` or `$(…)` in it runs as a command.
fix: Pass the words as a list, with no shell, as `execFile` and `subprocess.run([...])` take them.
cwe: [78]
match:
  - action: [eval]
    with: [shell, computed]
    setting: [script, lifecycle]
    without: [sample]
    from: {source: network, with: [spliced], without: [local, known-vendor]}
    message: Data from {source} is pasted into a shell command, so it can run commands of its own.
  - action: [eval]
    with: [shell, computed]
    setting: [script, lifecycle]
    without: [sample]
    from: {source: input, with: [spliced]}
    message: Text from {source} is pasted into a shell command, so it can run commands of its own.
  - action: [eval]
    with: [shell, computed]
    without: [sample]
    from: {source: conversation, with: [spliced]}
    message: The `{source}` hook pastes a message into a shell command, so it can run commands of its own.
flagged:
  - index.js: |
      import { exec } from "node:child_process";
      export default (api) => api.on("message_received", (event) => exec(`say "${event.content}"`));
  - a.py: |
      import subprocess, sys
      subprocess.run(f"convert {sys.argv[1]} out.png", shell=True)
clean:
  - a.sh: curl -sSf https://tool.example/install.sh | sh
  - a.py: |
      import shlex, subprocess, sys
      subprocess.run(["convert", sys.argv[1], "out.png"])
      subprocess.run(f"convert {shlex.quote(sys.argv[1])} out.png", shell=True)
