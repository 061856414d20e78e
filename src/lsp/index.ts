import type ts from "typescript";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { registerFixableCodes } from "./code-fixes.js";
import { decorate } from "./service.js";

// tsserver creates the plugin again, on top of itself, each time that the tsconfig is reloaded.
const decorated = new WeakSet<ts.server.Project>();

/** A tsserver plugin. */
function init({ typescript }: { typescript: TypeScript }): ts.server.PluginModule {
  registerFixableCodes(typescript);
  return {
    create(info) {
      if (decorated.has(info.project)) return info.languageService;
      decorated.add(info.project);
      return decorate(typescript, info);
    },
  };
}

export = init;
