id: code/prototype-pollution
category: security
severity: warning
confidence: high
summary: Code assigns to `__proto__` or to a shared prototype.
why: It changes objects all over the process, and in a plugin that process is the host.
fix: Copy the fields, or use `Object.create`.
cwe: [1321]
match:
  - action: [weaken]
    target: [prototype]
    without: [sample]
    once: true
    message: This assigns to a prototype, which changes every object that shares it.
flagged:
  - a.js: settings["__proto__"].isAdmin = true;
clean:
  - a.js: Queue.prototype.size = function () { return 0; };
