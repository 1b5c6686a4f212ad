id: skill-publish/slug
category: publish
severity: error
confidence: high
summary: ClawHub would refuse the slug for a new skill.
why: >-
  A slug has 3 to 96 letters, digits and single inner hyphens. Some are reserved, and none may start
  or end with a protected word such as `openclaw` or `official`. A skill that is already published
  keeps its slug.
fix: Choose another slug, and pass it with `--slug`.
flagged:
  - {slug: meeting_notes}
  - {slug: ab}
  - {slug: notes-official}
  - {folder: search}
  - {folder: 笔记}
clean:
  - {folder: Meeting Notes (2)}
  - {folder: search, slug: ' Note-Search '}
  - {slug: my-openclaw-notes}
