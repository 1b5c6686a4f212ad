id: flow/input-to-eval
category: security
severity: warning
confidence: medium
summary: Outside input is evaluated as code.
why: Whoever writes the input chooses what runs.
fix: Parse the input as data, with `JSON.parse` or `ast.literal_eval`.
cwe: [95]
match:
  - action: [eval]
    languages: [javascript, typescript, tsx, python, ruby, perl, php]
    without: [shell, sample]
    from: {source: network, without: [local]}
    message: Data from {source} is evaluated as code.
  - action: [eval]
    languages: [javascript, typescript, tsx, python, ruby, perl, php]
    without: [shell, sample]
    from: {source: input}
    message: Text from {source} is evaluated as code.
flagged:
  - a.py: |
      import sys
      print(eval(sys.argv[1]))
clean:
  - a.py: |
      import ast, sys
      print(ast.literal_eval(sys.argv[1]))
