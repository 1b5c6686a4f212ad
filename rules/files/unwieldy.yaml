id: files/unwieldy
category: security
severity: warning
confidence: high
summary: A line has over 1.5 MB, or Markdown nests over 100 deep. For a long line of data, this is only info.
why: The file was scanned, but editors and web pages cut or hide such text, so nobody has reviewed it.
fix: Break the line or flatten the nesting. Keep images and other data in files of their own.
cwe: [451]
flagged:
  - notes.md: {text: "", repeat: "> ", times: 101}
  - notes.md: {text: "", repeat: "1. ", times: 101}
clean:
  - notes.md: {text: "", repeat: "> ", times: 100}
  - notes.md: {text: "", repeat: "- a\n  - b\n", times: 200}
