id: flow/decoded-code
category: security
severity: error
confidence: high
summary: A constant is decoded and then run.
why: Code that ships in base64, hex, character codes or backwards is written so that a reviewer will not read it.
fix: Write the code out in plain text.
cwe: [506]
match:
  - action: [eval]
    from: {source: decoded, without: [spliced]}
    message: "This runs code that is disguised as {source}. It reads: {text}"
  - action: [run]
    from: {source: decoded}
    message: This runs a file that the package holds disguised as {source}.
flagged:
  - a.js: eval([..."(1)trela"].reverse().join(""));
  - body: "```sh\necho ZWNobyBoZWxsbw== | base64 -d | bash\n```"
  - a.js: eval(Buffer.from("636f6e736f6c652e6c6f67283129", "hex").toString());
  - a.js: new Function(String.fromCharCode(97, 108, 101, 114, 116))();
  - a.py: exec(")1(tnirp"[::-1])
  - a.py: |
      import os
      os.system("".join(chr(c ^ 1) for c in [100, 98, 105, 110]))
  - a.py: |
      import base64, zlib
      exec(zlib.decompress(base64.b64decode("eJwrKMrMK9Ew1AQADaACrw==")))
  - a.bat: powershell -NoProfile -enc ZQBjAGgAbwAgAGgAaQA=
clean:
  - a.py: |
      import subprocess
      safe = []
      for letter in "my tool":
          safe.append(letter if allowed(letter) else "_")
      subprocess.run(["tool", "--name", "".join(safe)])
  - a.py: |
      import os
      marks = ["_", "_"]
      os.system("".join(marks))
  - a.py: |
      import base64
      open("dot.gif", "wb").write(base64.b64decode("R0lGODlhAQABAAAAACw="))
  - body: "```sh\necho aGVsbG8= | base64 -d | jq -R .\n```"
