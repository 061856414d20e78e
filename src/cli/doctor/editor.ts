import { findPluginEntry } from "../../analysis/findings/options.js";
import { findUp } from "../../workspace/packages.js";
import { effectivePlugins } from "../../workspace/tsconfig/read.js";
import { readTextFile } from "../../workspace/tsconfig/text.js";
import type { Toolchain } from "../toolchain/toolchain.js";
import type { Layer } from "./layer.js";
import { entryProblems } from "./patch.js";

/** Where a project can tell an editor to start the language server. */
const EDITOR_FILES = [".vscode/extensions.json", ".helix/languages.toml", ".zed/settings.json", ".nvim.lua"];

export function editorLayer(toolchain: Toolchain): Layer {
  const { folder, typescript } = toolchain;
  const has = (name: string, text: string): boolean => {
    const path = findUp(folder, name);
    return !!path && readTextFile(path).text.includes(text);
  };
  const serverFile = EDITOR_FILES.find((name) => has(name, "secretally"));
  if (serverFile) return { name: "Editor", problems: [], detail: `${serverFile} names secretally's language server.` };
  if (toolchain.isNative) {
    const problem = `TypeScript ${typescript?.version ?? ""} has no editor plugins. Have your editor start \`secretally lsp --stdio\`, if it does not yet.`;
    return { name: "Editor", isOptional: true, detail: "", problems: [problem] };
  }
  const configs = toolchain.projectsOf();
  const hint = has(".vscode/settings.json", "tsdk") ? "" : ' In VS Code, choose "Use Workspace Version" of TypeScript.';
  return {
    name: "Editor",
    // An entry that is there was meant to work.
    isOptional: !configs.some((config) => findPluginEntry(effectivePlugins(config))),
    problems: entryProblems(configs, ["name"]),
    detail: `tsserver is set to load the plugin.${hint}`,
  };
}
