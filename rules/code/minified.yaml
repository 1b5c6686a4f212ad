id: code/minified
category: security
severity: warning
confidence: high
summary: A script is minified, and the package does not hold its source.
why: It was analysed, but no person can read it to check.
fix: Ship the source, and list libraries as dependencies.
cwe: [1104]
flagged:
  - tool.js: {text: "", repeat: "var a=b(c,d);", times: 4000}
clean:
  - tool.js: {text: "", repeat: "var a = b(c, d);\n", times: 4000}
  - dist/tool.js: {text: "", repeat: "var a=b(c,d);", times: 4000}
    src/tool.ts: export const a = 1;
    severity: warning
