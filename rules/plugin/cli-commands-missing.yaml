id: plugin/cli-commands-missing
category: host
severity: warning
confidence: high
summary: A call of `registerCli` does not say which commands it adds.
why: The plugin loads, but the host drops the registration, so the commands do not exist.
fix: >-
  Pass the names as the second argument, such as `{ commands: ["notes"] }`.
flagged:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerCli(({ program }) => program.command("notes"));
      }
clean:
  - openclaw.plugin.json: '{"id": "notes", "configSchema": {}}'
    index.js: |
      export default function register(api) {
        api.registerCli(addNotes, { commands: ["notes"] });
        api.registerCli(addTags, { descriptors: [{ name: "tags", description: "Lists tags" }] });
        api.registerCli(addMore, api.pluginConfig.cli);
      }
