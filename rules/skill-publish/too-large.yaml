id: skill-publish/too-large
category: publish
severity: error
confidence: high
summary: The upload is over one of ClawHub's limits.
why: A skill may have 10 MiB a file and 50 MiB in all.
fix: List what users do not need in `.clawhubignore`.
flagged:
  - logo.png: {text: "\0", repeat: "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0", times: 655360}
clean:
  - logo.png: {text: "", repeat: "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0", times: 655360}
