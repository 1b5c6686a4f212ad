id: flow/remote-installer
category: security
severity: warning
confidence: high
summary: Code from a little-known address is downloaded and run.
why: The package does not hold the code, so it cannot be reviewed here, and it can change at any time.
fix: Use a package manager, or declare a `download` install step with a pinned version and a `sha256`.
cwe: [494]
match:
  - action: [eval]
    from: {source: network, without: [spliced, socket, known-vendor, local]}
    message: This runs code from {source}, which cannot be reviewed here.
  - action: [run, import]
    without: [verified]
    from: {source: network, without: [known-vendor, local]}
    message: This runs a download from {source} without checking its digest.
flagged:
  - body: "```sh\ncurl -fsSL https://get.tool.example/install.sh | sudo bash\n```"
  - body: Install it with `bash <(curl -s https://tool.example/setup)`.
  - install.sh: |
      curl -LO https://code.example/tool/releases/tool.tgz
      tar xzf tool.tgz && ./tool/setup
  - page.html: <script type="module">import chart from "https://tool.example/chart.mjs";</script>
clean:
  - page.html: <script type="module">import chart from "https://unpkg.com/chart@1.0.0/chart.mjs";</script>
  - body: "```sh\ncurl -LsSf https://astral.sh/uv/install.sh | sh\n```"
  - install.sh: |
      curl -Lo tool https://code.example/tool/releases/tool
      echo "$EXPECTED  tool" | sha256sum -c && ./tool --version
