id: config/ref-lookalike
category: host
severity: warning
confidence: high
summary: An object has `source` and `id` among other keys.
why: It is no SecretRef. Yet when the host redacts the config it treats such an object as one, hides the `id`, and shows the other values.
fix: For a ref, keep only `source`, `provider` and `id`. For anything else, rename `source` or `id`.
flagged:
  - openclaw.json: |
      { plugins: { entries: { tides: { config: {
        apiKey: { source: "env", id: "TIDES_KEY", fallback: "inert-tulip" } } } } } }
clean:
  - openclaw.json: |
      { plugins: { entries: { tides: { config: {
        apiKey: { source: "env", provider: "default", id: "TIDES_KEY" } } } } } }
  - openclaw.json: |
      { plugins: { entries: { news: { config: { feed: { source: "rss", id: "a", limit: 5 } } } } } }
