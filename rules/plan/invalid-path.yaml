id: plan/invalid-path
category: host
severity: error
confidence: high
summary: A target's path is malformed, forbidden, at odds with `pathSegments`, or does not fit its type.
why: The host says only `Invalid secrets plan file`, and names no target or field.
fix: Separate segments with single dots, and put a name with a dot in brackets, as in `skills.entries["my.notes"].apiKey`.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "skills.entries.apiKey", "path": "skills.entries.my.notes.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "skills.entries.apiKey", "path": "skills.entries.constructor.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "skills.entries.apiKey", "path": "skills.entries[\"my.notes\"].apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
