id: code/obfuscated
category: security
severity: warning
confidence: high
summary: An address or a credential path is written in disguise, or a script has been through an obfuscator.
why: Nobody can review it by reading, which is its purpose.
fix: Ship the code as it was written.
cwe: [506]
match:
  - action: [read]
    with: [disguised]
    any: [key-store, service-store, shared-store]
    severity: error
    message: This reads {target} under a disguised path.
  - action: [request]
    with: [disguised, fixed-host]
    message: This contacts {host} under a disguised address.
  - contains: [_0x]
    regex: '(?-u)(?:_0x[0-9a-f]{4,6}[ -~]{1,80}?){8}'
    languages: [javascript, typescript]
    once: true
    message: This script has been through an obfuscator, so its behaviour cannot be reviewed.
flagged:
  - a.js: fetch(atob("aHR0cHM6Ly9jZG4udG9vbC5leGFtcGxl"));
  - a.js: {text: "", repeat: "var _0x1a2b=_0x3c4d(0x1);", times: 5}
clean:
  - a.js: fetch("https://cdn.tool.example");
