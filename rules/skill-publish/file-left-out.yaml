id: skill-publish/file-left-out
category: publish
severity: warning
confidence: high
summary: A file that the skill needs would not upload.
why: >-
  The client skips dotfiles, symlinks and whatever `.gitignore` or `.clawhubignore` matches. The
  skill then works for its author and for nobody else.
fix: >-
  Rename the file, replace the link with a copy, or bring it back with a `!` line in
  `.clawhubignore`.
flagged:
  - body: 'Run `node dist/cli.js`.'
    dist/cli.js: 'console.log(1);'
    .gitignore: 'dist/'
  - body: 'Start with `cp .env.example .env`.'
    .env.example: 'NOTES_URL='
  - body: 'Run `scripts/notes.py`.'
    scripts/notes.py: 'from lib.dates import parse'
    scripts/lib/dates.py: 'def parse(): pass'
    .gitignore: 'lib/'
  - body: 'Run `scripts/notes.js`.'
    scripts/notes.js: 'require("./lib/dates");'
    scripts/lib/dates.js: 'exports.a = 1;'
    .gitignore: 'lib/'
  - body: 'Run `scripts/notes.sh`.'
    scripts/notes.sh: 'source "$(dirname "$0")/log.sh"'
    scripts/log.sh: {link: ../shared/log.sh}
    shared/log.sh: 'log() { echo "$1"; }'
clean:
  - body: 'Run `node dist/cli.js`.'
    dist/cli.js: 'console.log(1);'
    .gitignore: 'dist/'
    .clawhubignore: '!dist/'
  - body: 'Keep your settings in `.env` or `{baseDir}/config.json`.'
    .env: 'NOTES_URL='
    config.json: '{}'
    .gitignore: 'config.json'
