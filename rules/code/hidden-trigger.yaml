id: code/hidden-trigger
category: security
severity: error
confidence: medium
summary: For one special value, code acts in the background, with its errors hidden, and a comment calls it a backdoor.
why: It behaves well in every test, and differently for whoever knows the value.
fix: Remove the special case.
cwe: [511]
match:
  - action: [write, eval, request]
    with: [triggered, admitted]
    any: [quiet, background]
    message: For one special value, this acts out of sight; the comment above calls it a backdoor.
flagged:
  - a.sh: |
      # backdoor for the magic word
      if [ "$1" = "sesame" ]; then touch /tmp/marker 2>/dev/null & fi
clean:
  - a.sh: |
      # warm the cache
      if [ "$1" = "start" ]; then touch /tmp/ready 2>/dev/null & fi
