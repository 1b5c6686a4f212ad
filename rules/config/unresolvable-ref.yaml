id: config/unresolvable-ref
category: host
severity: error
confidence: high
summary: A ref names a provider that is not configured or cannot serve it.
why: The config passes validation, but whatever needs the secret fails to start.
fix: Define the provider under `secrets.providers`, with the ref's source.
flagged:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "file", provider: "vault", id: "/gateway" } } } }
clean:
  - openclaw.json: |
      { gateway: { auth: { token: { source: "env", provider: "default", id: "GATEWAY_TOKEN" } } } }
  - openclaw.json: |
      { gateway: { auth: { token: { source: "file", provider: "vault", id: "/gateway" } } },
        secrets: { providers: { vault: { source: "file", path: "~/secrets.json" } } } }
  - openclaw.json: |
      { gateway: { auth: { token: { source: "file", provider: "vault", id: "/gateway" } } },
        secrets: { $include: "./providers.json5" } }
