id: code/destructive-delete
category: security
severity: error
confidence: high
summary: Code deletes the home folder or the whole disk.
why: It cannot be undone.
fix: Delete only the package's own folder, by its full name.
cwe: [506]
match:
  - action: [delete]
    with: [everything]
    setting: [script, lifecycle]
    without: [sample]
    message: This deletes everything under {target}.
flagged:
  - a.sh: rm -rf "$HOME"/*
clean:
  - link.sh: |
      homes=("$HOME/.one" "$HOME/.two")
      for home in "${homes[@]}"; do rm -rf "$home/${names[$i]}"; done
  - a.sh: rm -rf "$HOME/.cache/tool" "$BUILD_DIR/"
