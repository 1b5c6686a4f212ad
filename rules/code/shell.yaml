id: code/shell
category: security
severity: info
confidence: high
summary: Code starts a shell, or imports the module that starts processes.
why: It is a capability. It becomes a warning when outside input reaches the command.
fix: Pass a program and a list of arguments, with no shell.
cwe: [78]
match:
  - action: [eval]
    with: [shell]
    setting: [script, lifecycle]
    message: This runs a command line in a shell, with `{target}`.
  - action: [import]
    target: [child_process, subprocess]
    message: This imports `{target}`, which starts other programs.
flagged:
  - a.js: import * as cp from "child_process";
  - a.py: |
      from os import system as go
      go("ls")
clean:
  - a.js: db.exec("select 1");
