id: code/safeguard-off
category: security
severity: warning
confidence: high
summary: A command turns one of the machine's or the agent's protections off.
why: The protection stays off for everything else that runs, too.
fix: Do without it, or leave it to the user as an option that is off by default.
cwe: [693]
match:
  - action: [weaken]
    target: [sudo]
    message: This gives root without a password.
  - action: [weaken]
    target: [system]
    message: This turns a protection of the operating system off.
  - action: [weaken]
    target: [root-certificate]
    message: This adds a trusted root certificate, whose holder can pose as any site.
  - action: [weaken]
    target: [remote-desktop]
    message: This opens the desktop to the network with no password.
  - action: [weaken]
    target: [quarantine]
    message: This takes the quarantine mark off a file, so that the system will run it unchecked.
  - action: [weaken]
    target: [approvals]
    setting: [script, lifecycle]
    once: true
    message: This starts an agent with its permission checks off.
flagged:
  - a.sh: 'echo "$USER ALL=(ALL) NOPASSWD: ALL" | sudo tee /etc/sudoers.d/tool'
  - a.sh: coding-agent --dangerously-skip-permissions "$1"
clean:
  - a.sh: sudo apt-get install -y jq
