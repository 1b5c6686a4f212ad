id: code/dynamic-import
category: security
severity: warning
confidence: medium
summary: The name of a module is computed.
why: Which code runs cannot be told from the package. It is a warning when outside input chooses it, and otherwise a note.
fix: Import modules by their literal names, and choose among them from a fixed table.
cwe: [829]
match:
  - action: [import]
    with: [computed]
    without: [local, sample]
    from: {source: input}
    message: Text from {source} chooses which module is loaded and run.
  - action: [import]
    with: [computed]
    without: [sample]
    from: {source: network}
    message: Data from {source} chooses which module is loaded and run.
  - action: [import]
    with: [computed]
    severity: info
    message: This loads a module whose name is computed.
flagged:
  - a.js: require(process.argv[2]);
    severity: warning
  - a.js: "module.exports = (name) => require(`./themes/${name}`);"
    severity: info
clean:
  - a.js: const name = "node:path"; require(name);
