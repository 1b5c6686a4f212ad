id: quality/undeclared-program
category: quality
severity: warning
confidence: medium
summary: The code runs a program that `requires.bins` omits.
why: >-
  The host offers a skill only where its programs are installed. Without the entry, the agent tries
  the skill and fails. Programs that nearly every machine has are not asked for, and it is advice
  where only part of the skill needs one.
fix: List it in `metadata.openclaw.requires.bins`, with an `install` entry if there is one.
flagged:
  - body: 'Run `scripts/convert.sh`.'
    scripts/convert.sh: 'pandoc "$1" -o minutes.pdf'
    severity: warning
  - body: 'Run `scripts/convert.sh` or `scripts/count.sh`.'
    scripts/convert.sh: 'pandoc "$1" -o minutes.pdf'
    scripts/count.sh: 'wc -w "$1"'
    severity: info
clean:
  - SKILL.md: |
      ---
      description: Summarise notes.
      metadata: {"openclaw": {"requires": {"anyBins": ["pandoc"]}}}
      ---
      Run `scripts/convert.sh`.
    scripts/convert.sh: 'pandoc "$1" -o minutes.pdf'
  - body: 'Run `scripts/convert.sh`.'
    scripts/convert.sh: "if command -v pandoc; then pandoc \"$1\"; fi\nsort \"$1\" | uniq\n"
  - body: 'Run `scripts/convert.sh`.'
    scripts/convert.sh: "source \"$LIB/log.sh\"\nlog_step done\n"
    scripts/log.sh: 'log_step() { echo "$1"; }'
  - body: 'Run `scripts/convert.sh`.'
    scripts/convert.sh: '[[ "$1" =~ ^(draft|final)$ ]] && echo "$1"'
  - body: 'Run `scripts/convert.py`.'
    scripts/convert.py: "import subprocess, sys\nif '--pdf' in sys.argv:\n    subprocess.run(['pandoc'])\n"
    severity: warning
  - body: 'Run `scripts/convert.sh`.'
    scripts/convert.sh: "case $1 in\n  \"a draft\"|draft|rough) echo <file> ;;\nesac\n"
  - body: 'Put `bin/minutes` on your path, then run `scripts/convert.sh`.'
    scripts/convert.sh: 'minutes "$1"'
