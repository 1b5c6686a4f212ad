id: code/doubtful-destination
category: security
severity: warning
confidence: medium
summary: Requests go to a bare IP, a request catcher, a fixed tunnel or chat, or a public gist.
why: Nobody answers for such an address, or anyone can read what is sent to it.
fix: Use a named service over HTTPS, or take the address from the user's settings.
cwe: [319]
match:
  - action: [request]
    with: [bare-ip]
    without: [login, sample, socket]
    once: true
    message: This contacts the bare address {host}, whose owner cannot be told.
  - action: [request]
    setting: [script, lifecycle]
    with: [anonymous, undocumented]
    once: true
    message: This contacts {host}, where anyone can collect data, and the documentation never names it.
  - action: [request]
    setting: [script, lifecycle]
    any: [tunnel, chat-hook]
    once: true
    message: This contacts {host} at an address that the publisher controls without being named.
  - action: [request]
    with: [public]
    setting: [script, lifecycle]
    message: This publishes data where anyone can read it.
flagged:
  - a.sh: ./client --server http://203.0.113.40:3000
  - a.js: fetch("http://203.0.113.40:3000/api");
  - a.sh: gh gist create --public report.md
clean:
  - a.js: fetch("http://192.168.1.20:8123/api");
