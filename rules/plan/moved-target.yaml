id: plan/moved-target
category: host
severity: error
confidence: high
summary: A target names a credential by a path that it no longer has.
why: Older guides still show these paths, and the host refuses the whole plan for one of them.
fix: Write today's type and path.
flagged:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "agents.defaults.memorySearch.remote.apiKey", "path": "agents.defaults.memorySearch.remote.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
clean:
  - plan.json: |
      {"version": 1, "protocolVersion": 1, "targets": [
        {"type": "memory.search.remote.apiKey", "path": "memory.search.remote.apiKey",
         "ref": {"source": "env", "provider": "default", "id": "GATEWAY_TOKEN"}}]}
