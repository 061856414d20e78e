import { dirname, relative } from "node:path";
import { findPluginEntry } from "../../analysis/findings/options.js";
import { managerOf } from "../../workspace/package-manager.js";
import { findInstalled, findUp } from "../../workspace/packages.js";
import { effectivePlugins } from "../../workspace/tsconfig/read.js";
import { readTextFile } from "../../workspace/tsconfig/text.js";
import type { Toolchain } from "../toolchain/toolchain.js";
import type { Layer } from "./layer.js";
import { entryProblems } from "./patch.js";

/** Where a project can tell an editor to start the language server. */
const EDITOR_FILES = [".vscode/extensions.json", ".helix/languages.toml", ".zed/settings.json", ".nvim.lua"];

/** tsserver looks for a plugin from its own real folder upward, and where the editor tells it to. Not in the project. */
function underPnpm({ folder, typescript }: Toolchain, layer: Layer): Layer {
  const installed = findUp(folder, "node_modules/secretally");
  if (!typescript || !installed) return layer;
  const root = dirname(findUp(folder, "pnpm-workspace.yaml") ?? dirname(installed));
  const home = relative(root, dirname(dirname(installed))).replaceAll("\\", "/");
  const remedies = [
    `put "typescript.tsserver.pluginPaths": ["${home ? `./${home}` : "."}"] in VS Code's user settings,`,
    "give tsserver that folder with --pluginProbeLocations, or have your editor start `secretally lsp --stdio`.",
  ];
  if (findInstalled(dirname(typescript.manifestPath), "secretally")) {
    const cause = "Under pnpm, only the project's own tsserver finds it. With any other, such as the editor's own,";
    return { ...layer, detail: [layer.detail, cause, ...remedies].join("\n") };
  }
  // The editor's own settings are not seen, and may have the remedy.
  const cause = "As pnpm has laid out this project, no tsserver finds the plugin, not even the project's own. So";
  return { ...layer, isOptional: true, problems: [cause, ...remedies] };
}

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
  const layer = {
    name: "Editor",
    // An entry that is there was meant to work.
    isOptional: !configs.some((config) => findPluginEntry(effectivePlugins(config))),
    problems: entryProblems(configs, ["name"]),
    detail: `tsserver is set to load the plugin.${hint}`,
  };
  return !layer.problems.length && managerOf(folder) === "pnpm" ? underPnpm(toolchain, layer) : layer;
}
