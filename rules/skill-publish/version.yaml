id: skill-publish/version
category: publish
severity: error
confidence: high
summary: The release's version is not semver, or is not the one in the frontmatter.
why: >-
  ClawHub takes the version from the publish command and never from the frontmatter, and refuses one
  that is not semver.
fix: Use three numbers, such as `1.2.0`.
flagged:
  - {release-version: '1.2', severity: error}
  - SKILL.md: "---\ndescription: Summarise notes.\nversion: 1.1.0\n---\n"
    release-version: '1.2.0'
    severity: warning
  - SKILL.md: "---\ndescription: Summarise notes.\nversion: 1.1.0\n---\n"
    severity: info
clean:
  - {release-version: v1.2.0-beta.1}
  - SKILL.md: "---\ndescription: Summarise notes.\nversion: 1.2.0\n---\n"
    release-version: '1.2.0'
