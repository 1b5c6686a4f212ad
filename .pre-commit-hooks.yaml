# `types: []` lets a changed symbolic link through too. `require_serial` hands all files to one
# process, so that each package is checked once. Without `stages`, a hook also runs on commit messages.
- id: skill-vet
  name: skill-vet
  description: Check each OpenClaw skill, plugin or secrets plan that holds a changed file.
  entry: skill-vet check --containing
  language: rust
  types: []
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"

- id: skill-vet-system
  name: skill-vet
  description: The same, with the skill-vet on your PATH instead of a build of this repository.
  entry: skill-vet check --containing
  language: system
  types: []
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"
