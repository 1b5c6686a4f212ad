id: plugin/encoding
category: host
severity: warning
confidence: high
summary: The manifest or `package.json` is not UTF-8.
why: The host reads both as UTF-8, so names, labels and defaults in a legacy code page are garbled.
fix: Save the file as UTF-8.
flagged:
  - openclaw.plugin.json: {hex: "7b226964223a2261222c22636f6e666967536368656d61223a7b7d2c226e616d65223a22436166e9227d"}
clean:
  - openclaw.plugin.json: '{"id": "a", "configSchema": {}, "name": "Café"}'
