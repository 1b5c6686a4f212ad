id: plan/needs-allow-exec
category: host
severity: warning
confidence: high
summary: The plan has an `exec` ref or provider.
why: The host refuses to write such a plan without `--allow-exec`, and a dry run without it leaves those refs untested.
fix: Check what the provider runs, then apply the plan with `openclaw secrets apply --from FILE --allow-exec`.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "exec", "provider": "vault", "id": "gateway"}}],
       "providerUpserts": {"vault": {"source": "exec", "command": "/opt/vault/read"}}}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
