id: plugin/literal-union
category: host
severity: warning
confidence: high
summary: A tool's parameters use `Type.Union` of literals.
why: >-
  It becomes `anyOf` with `const`, which some model providers reject along with the whole request.
fix: >-
  Use `stringEnum(["a", "b"])` from `openclaw/plugin-sdk/core`, which gives a plain `enum`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        const mode = Type.Union([Type.Literal("add"), Type.Literal("list")]);
        api.registerTool({ name: "notes", parameters: Type.Object({ mode }) });
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerTool({ name: "notes", parameters: Type.Object({ mode: stringEnum(["add", "list"]) }) });
      }
