id: plan/assumed-provider
category: host
severity: info
confidence: high
summary: A ref names a provider that the plan does not define.
why: Only `env` and `store` have a built-in `default`. Any other provider must be in the config or in the plan.
fix: Add it to `providerUpserts`, or pass `--openclaw-config FILE` to have this checked.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "exec", "provider": "vault", "id": "gateway"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "exec", "provider": "vault", "id": "gateway"}}]}
    openclaw-config: |
      { secrets: { providers: { vault: { source: "exec", command: "/opt/vault/read" } } } }
