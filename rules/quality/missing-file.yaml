id: quality/missing-file
category: quality
severity: warning
confidence: high
summary: The skill file links to or runs a file that the skill does not hold.
why: >-
  The agent follows the skill to a file that is not there, then fails or makes something up. It is
  advice where the path may be one of another project.
fix: Add the file, correct the path, or remove the mention.
flagged:
  - body: 'See [the format](references/format.md#dates).'
    severity: warning
  - body: 'Run `python3 {baseDir}/minutes.py`.'
    severity: warning
  - body: 'Run `{baseDir}/bin/minutes`.'
    severity: warning
  - body: 'For examples, see `references/samples.md`.'
    severity: warning
  - body: '先运行scripts/minutes.py。'
    severity: warning
  - body: 'See [the format](Format.md).'
    format.md: '# Format'
    severity: warning
  - body: 'Run `node minutes.js`.'
    severity: info
  - body: 'See [the other skill](../agenda/SKILL.md).'
    severity: info
clean:
  - body: 'See [the format](references/date%20format.md#days), [the site](https://example.com/a.md) and [below](#steps).'
    references/date format.md: '# Format'
  - body: 'Run `{baseDir}/scripts/minutes.py`.'
    scripts/minutes.py: 'print(1)'
    .vettrignore: 'scripts/'
  - body: 'Save the result to `references/latest.md`. Name scripts such as `scripts/rotate.py`.'
  - body: 'Run `scripts/<name>.py`, or `scripts/my-task.sh`. State is in `{baseDir}/state.json`.'
  - body: "```md\n![A chart](chart.png)\n```"
  - body: "```sh\ncd ~/project\nbash scripts/build.sh\n```"
  - body: "```sh\nexplain scripts/deploy.py\n```"
    severity: warning
  - body: 'In such a skill, a `references/tables.md` would list the tables.'
  - body: 'Try `explain scripts/deploy.py`.'
    severity: warning
