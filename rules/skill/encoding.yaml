id: skill/encoding
category: host
severity: error
confidence: high
summary: The skill file is not UTF-8.
why: The host reads every skill file as UTF-8. It finds no frontmatter in UTF-16, and garbles the text of a legacy code page.
fix: Save the file as UTF-8.
flagged:
  - severity: error
    SKILL.md: {hex: "fffe2d002d002d000a006400650073006300720069007000740069006f006e003a002000430061006600e9000a002d002d002d000a00"}
  - severity: warning
    SKILL.md: {hex: "2d2d2d0a6465736372697074696f6e3a20436166e90a2d2d2d0a"}
clean:
  - SKILL.md: "\ufeff---\r\ndescription: Caf\u00e9\r\n---\r\n"
