id: code/encoded-name
category: security
severity: error
confidence: high
summary: The name of `eval`, `exec` or a module that starts processes is spelt in disguise.
why: The only reason to write such a name in escapes or pieces is to get past a reviewer or a scanner.
fix: Write the name plainly, or better, do without it.
cwe: [506]
match:
  - action: [eval, import]
    with: [disguised]
    without: [nested]
    message: This reaches `{target}` under a disguised name.
flagged:
  - a.js: \u0065val(process.argv[2]);
  - a.js: globalThis["\x65val"]("1");
  - a.js: require("child_" + "process").spawn("ls");
  - a.py: getattr(__import__("os"), "sys" + "tem")("ls")
clean:
  - a.js: console.log("\x1b[32mok", "caf\u00e9");
