id: archive/escaping-entry
category: security
severity: error
confidence: high
summary: An archive entry has an absolute name, or one with `..` in it.
why: >-
  An unpacker that obeys the name writes the entry outside the folder that was meant, where it
  can replace a shell profile or another skill. No packing tool writes such a name by accident.
fix: Pack the files again from inside their folder, with plain relative names.
cwe: [22]
flagged:
  - tools.tar:
      archive:
        - ../../.profile: echo hello
  - tools.tar:
      archive:
        - /etc/profile.d/hello.sh: echo hello
  - tools.tar:
      archive:
        - '..\hello.bat': echo hello
clean:
  - tools.tar:
      archive:
        - ./scripts/..hello.sh: echo hello
