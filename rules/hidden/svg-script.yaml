id: hidden/svg-script
category: security
severity: warning
confidence: high
summary: An SVG image holds a script or an event handler.
why: The script runs when the image is opened in a browser, and nobody looks for code in a logo.
fix: Export the image as plain shapes.
cwe: [79]
flagged:
  - logo.svg: '<svg onload="start()"></svg>'
clean:
  - logo.svg: '<svg><path d="M0 0h9"/></svg>'
