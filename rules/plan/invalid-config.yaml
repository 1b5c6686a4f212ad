id: plan/invalid-config
category: host
severity: error
confidence: high
summary: The config given with `--openclaw-config` is invalid.
why: The host applies no plan until the config is valid.
fix: Run `skill-vet check` on the config, and fix what it reports.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
    openclaw-config: |
      { gateway: { auth: { token: { source: "env" } } } }
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
    openclaw-config: |
      {}
