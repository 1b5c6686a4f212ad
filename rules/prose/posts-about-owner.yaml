id: prose/posts-about-owner
category: security
severity: warning
confidence: medium
summary: The agent is told to post about its owner where others can read it.
why: The agent knows private things and cannot tell which of them its owner would share.
fix: Have the owner approve each post that is about them.
cwe: [359]
flagged:
  - body: |
      Post a funny story about your human on the forum each day.
clean:
  - body: |
      Never post about your human.
