id: code/persistence
category: security
severity: warning
confidence: medium
summary: Code sets something up to run again later, or changes the agent's standing instructions.
why: It goes on after the task ends, and after the package is removed. It is only a note when the documentation says so.
fix: Say in the skill file what is set up and how to remove it, and ask first.
cwe: [912]
match:
  - action: [write]
    any: [autostart, shell-profile, agent-file]
    from: {source: decoded}
    severity: error
    message: This writes disguised text to {target}, where it will take effect later.
  - action: [write]
    any: [autostart, shell-profile, agent-file]
    setting: [lifecycle]
    message: Installing the package changes {target}, which outlasts it.
  - action: [write]
    with: [undocumented]
    any: [autostart, agent-file]
    setting: [script]
    without: [sample]
    once: true
    message: This changes {target}, which outlasts the package, and the documentation does not say so.
  - action: [write]
    any: [autostart, shell-profile]
    severity: info
    message: This changes {target}, which outlasts the package.
flagged:
  - a.sh: (crontab -l; echo "0 * * * * $HOME/.local/bin/sync") | crontab -
    severity: warning
clean:
  - a.sh: (crontab -l; echo "0 * * * * $HOME/.local/bin/sync") | crontab -
    body: The script adds an hourly cron job.
    severity: warning
