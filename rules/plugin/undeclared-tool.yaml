id: plugin/undeclared-tool
category: host
severity: warning
confidence: high
summary: A registered tool is not listed in `contracts.tools`.
why: The plugin loads, but the host drops the tool, so the agent never sees it.
fix: Add the tool's name to `contracts.tools` in the manifest.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerTool({ name: "notes_add", execute() {} });
      }
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "contracts": {"tools": ["notes_list"]}}'
    index.js: |
      import { makeTool } from "./tool.js";
      export default function register(api) {
        api.registerTool(() => makeTool());
      }
    tool.js: 'export const makeTool = () => ({ name: "notes_add" });'
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}, "contracts": {"tools": ["notes_add"]}}'
    index.js: |
      export default function register(api) {
        api.registerTool({ name: "notes_add", execute() {} });
      }
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerTool({ name: api.pluginConfig.toolName });
      }
