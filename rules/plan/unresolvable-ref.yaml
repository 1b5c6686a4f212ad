id: plan/unresolvable-ref
category: host
severity: error
confidence: high
summary: A ref is well formed, but its provider cannot serve it.
why: The plan passes the structure check and then fails, even in a dry run.
fix: Define the provider with the ref's source, and allow the ref's id.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "vault", "id": "GATEWAY_TOKEN"}}],
       "providerUpserts": {"vault": {"source": "exec", "command": "/opt/vault/read"}}}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}],
       "providerUpserts": {"default": {"source": "env", "allowlist": ["OTHER"]}}}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "exec", "provider": "vault", "id": "gateway"}}]}
    openclaw-config: |
      {}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "exec", "provider": "vault", "id": "gateway"}}],
       "providerUpserts": {"vault": {"source": "exec", "command": "/opt/vault/read"}}}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}],
       "providerUpserts": {"default": {"source": "exec", "command": "/opt/vault/read"}}}
