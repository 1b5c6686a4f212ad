id: plan/invalid-ref
category: host
severity: error
confidence: high
summary: A target's `ref` is not a SecretRef.
why: A ref has exactly `source`, `provider` and `id`, each with its own grammar. The `${NAME}` shorthand of `openclaw.json` does not work in a plan.
fix: "Write `{ \"source\": \"env\", \"provider\": \"default\", \"id\": \"NAME\" }`."
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": "${GATEWAY_TOKEN}"}]}
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "gateway_token"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "gateway.auth.token", "path": "gateway.auth.token",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
