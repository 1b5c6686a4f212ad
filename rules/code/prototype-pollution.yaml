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
  - action: [weaken]
    target: [own-prototype]
    without: [sample]
    from: {source: input}
    message: Text from {source} becomes this object's prototype, so it can set any field.
  - action: [weaken]
    target: [own-prototype]
    without: [sample]
    from: {source: network}
    message: Data from {source} becomes this object's prototype, so it can set any field.
  - action: [weaken]
    target: [own-prototype]
    severity: info
    message: This replaces an object's prototype.
flagged:
  - a.js: settings.__proto__ = JSON.parse(process.argv[2]);
    severity: warning
  - a.js: this.__proto__ = Failure.prototype;
    severity: info
  - a.js: settings["__proto__"].isAdmin = true;
clean:
  - a.js: Queue.prototype.size = function () { return 0; };
