id: flow/vendor-installer
category: security
severity: info
confidence: high
summary: A well-known vendor's installer, or a download whose digest is checked, is run.
why: It is the documented way to install the tool, but the code comes from outside the package.
fix: Prefer an install step in the metadata, which the host shows to the user.
cwe: [494]
match:
  - action: [eval, run]
    from: {source: network, without: [spliced, local]}
    message: This runs an installer from {source}.
flagged:
  - body: "```sh\ncurl -LsSf https://astral.sh/uv/install.sh | sh\n```"
clean:
  - body: "```sh\nbrew install uv\n```"
