import { writeFileSync } from "node:fs";
import { withPluginEntry } from "../init/edit.js";
import { displayPath, projectConfigs } from "../tsconfig/read.js";

export function init(configPath: string): number {
  // Every edit is worked out first, so that one broken file leaves all of them untouched.
  const edits = projectConfigs(configPath).map((config) => ({ config, text: withPluginEntry(config) }));
  for (const { config, text } of edits) {
    if (text !== config.text) writeFileSync(config.path, config.encode(text));
    console.log(`${displayPath(config.path)}: ${text === config.text ? "already has" : "added"} the plugin entry.`);
  }
  console.log("Run `npx secretally doctor` to see which checks are active.");
  return 0;
}
