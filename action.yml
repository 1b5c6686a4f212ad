name: skill-vet
description: Check OpenClaw skills, plugins and secrets plans, with annotations, a job summary and SARIF.
branding:
  icon: shield
  color: green

inputs:
  path:
    description: What to scan, one path a line.
    default: "."
  command:
    description: "`check` for your own packages, or `vet` for those that you do not trust."
    default: check
  fail-on:
    description: The least finding that fails the step (error, warning, info or never).
    default: ""
  args:
    description: More flags, split at white space, such as `--publish --baseline baseline.json`.
    default: ""
  summary:
    description: Whether to add the Markdown report to the job summary.
    default: "true"
  sarif-file:
    description: Where to write a SARIF report. None is written by default.
    default: ""
  binary:
    description: The path of a skill-vet to use. By default, this revision is built with cargo.
    default: ""

outputs:
  exit-code:
    description: 0 if the scan passed, 1 if it failed, 2 if it could not be done.
    value: ${{ steps.scan.outputs.exit-code }}

runs:
  using: composite
  steps:
    - name: Build skill-vet
      if: inputs.binary == ''
      shell: bash
      # From its own folder, so that the scanned repository cannot configure cargo or rustup.
      run: |
        cd "$GITHUB_ACTION_PATH"
        cargo install --locked --path . --root "$RUNNER_TEMP/skill-vet" --target-dir "$RUNNER_TEMP/skill-vet/target"

    - name: Scan
      id: scan
      shell: bash
      # Inputs arrive as variables: pasted into the script, they would run as shell code.
      env:
        INPUT_PATH: ${{ inputs.path }}
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SUMMARY: ${{ inputs.summary }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
        INPUT_BINARY: ${{ inputs.binary }}
      run: |
        if [[ $INPUT_COMMAND != check && $INPUT_COMMAND != vet ]]; then
          echo "::error::The input 'command' must be check or vet."
          echo "exit-code=2" >> "$GITHUB_OUTPUT"
          exit 2
        fi
        command=("${INPUT_BINARY:-$RUNNER_TEMP/skill-vet/bin/skill-vet}" "$INPUT_COMMAND")
        if [[ -n $INPUT_FAIL_ON ]]; then command+=(--fail-on "$INPUT_FAIL_ON"); fi
        set -f
        for word in ${INPUT_ARGS//$'\r'/}; do command+=("$word"); done
        paths=(--)
        while read -r path; do
          if [[ -n $path ]]; then paths+=("$path"); fi
        done <<< "${INPUT_PATH//$'\r'/}"

        code=0
        "${command[@]}" --format github "${paths[@]}" || code=$?
        # What a further scan says is a repeat, unless it ends worse.
        scan_again() {
          local status=0 notes="$RUNNER_TEMP/skill-vet-notes"
          "${command[@]}" "$@" "${paths[@]}" 2> "$notes" || status=$?
          if (( status > code )); then code=$status; cat "$notes" >&2; fi
        }
        if [[ $INPUT_SUMMARY == true ]]; then scan_again --format markdown >> "$GITHUB_STEP_SUMMARY"; fi
        # Last, so that no scan meets the report among the files.
        if [[ -n $INPUT_SARIF_FILE ]]; then
          mkdir -p -- "$(dirname -- "$INPUT_SARIF_FILE")"
          scan_again --format sarif --output="$INPUT_SARIF_FILE"
        fi
        echo "exit-code=$code" >> "$GITHUB_OUTPUT"
        exit "$code"
