id: quality/home-path
category: quality
severity: warning
confidence: high
summary: A path leads into one person's home folder.
why: >-
  It gives away the author's user name and exists on no other machine. It is advice in comments,
  tests and other documents, and for the stock accounts of images and cloud machines.
fix: Use `{baseDir}` for the skill's own files, and `~` or `$HOME` for the user's.
cwe: [200]
flagged:
  - body: 'Run `/Users/quillon/skills/run.sh`.'
    severity: warning
  - run.py: 'NOTES = "C:\\Users\\quillon\\notes"'
    severity: warning
  - run.py: '# Tried on /home/quillon/notes'
    severity: info
  - run.sh: 'ls /home/ubuntu/notes'
    severity: info
clean:
  - body: 'Try `/Users/you/notes`, `/home/<name>/notes`, `/home/$USER/notes` or `/home/USERNAME/notes`.'
  - body: 'See https://example.com/home/pricing/plans and `src/home/widgets/list.ts`.'
  - run.sh: 'ls /home/linuxbrew/.linuxbrew/bin /Users/Shared/notes'
