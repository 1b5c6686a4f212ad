id: archive/unreadable
category: security
severity: warning
confidence: high
incomplete: true
summary: An archive is truncated, corrupt or inconsistent, or uses a rare compression method.
why: >-
  A more forgiving unpacker may get files out of it that were never scanned.
fix: Download it again, or pack it afresh as a zip with deflate or as a gzipped tar.
cwe: [506]
flagged:
  - tools.zip:
      hex: >-
        504b030414000000000000002100420523a1050000000500000004000000612e73687472
clean:
  - tools.zip:
      hex: >-
        504b030414000000000000002100420523a1050000000500000004000000612e736874727565
        0a504b0102140314000000000000002100420523a10500000005000000040000000000000000
        000000800100000000612e7368504b0506000000000100010032000000270000000000
