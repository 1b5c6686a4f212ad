id: skill-publish/path
category: publish
severity: error
confidence: high
summary: A path in the upload has two dots in a row, or a backslash.
why: >-
  ClawHub refuses the whole upload for one such path, even where the dots are in the middle of a
  name.
fix: Rename the file, or list it in `.clawhubignore`.
flagged:
  - references/and so on...md: '# More'
clean:
  - references/and so on...md: '# More'
    .clawhubignore: 'references/'
  - references/v1.2.md: '# More'
