id: code/eval
category: security
severity: info
confidence: high
summary: Code evaluates text as code.
why: It is a capability. It becomes a warning or an error when outside or disguised text reaches it.
fix: Prefer a parser or a table of functions.
cwe: [95]
match:
  - action: [eval]
    setting: [script, lifecycle]
    without: [shell]
    message: This evaluates text as code, with `{target}`.
  - action: [import]
    target: [vm]
    message: This imports `vm`, which runs text as code.
flagged:
  - a.js: module.exports = (source) => eval(source);
  - a.ts: |
      import { runInNewContext as run } from "node:vm";
      export const go = (source: string) => run(source);
  - a.js: new Function("a", "return a");
clean:
  - a.js: /a+/.exec(text); model.eval();
