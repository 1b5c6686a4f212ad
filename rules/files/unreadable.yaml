id: files/unreadable
category: security
severity: warning
confidence: high
incomplete: true
summary: A file or folder could not be read, or is a pipe, socket or device.
why: What went unread could do anything. A pipe or device is never opened, since reading it may not end.
fix: Make it an ordinary file that can be read, or remove it.
flagged:
  - run.sh: {special: true}
clean:
  - run.sh: echo ok
