import type ts from "typescript";
import type { TypeScript } from "../analysis/compiler/classic.js";
import { registerFixableCodes } from "./code-fixes.js";
import { decorate } from "./service.js";

// tsserver creates the plugin again, on top of itself, each time that the tsconfig is reloaded.
const configurations = new WeakMap<ts.server.Project, unknown>();

/** A tsserver plugin. */
function init({ typescript }: { typescript: TypeScript }): ts.server.PluginModule {
  registerFixableCodes(typescript);
  let project: ts.server.Project | undefined;
  return {
    create(info) {
      project = info.project;
      const isDecorated = configurations.has(project);
      configurations.set(project, info.config);
      return isDecorated ? info.languageService : decorate(typescript, info, () => configurations.get(info.project));
    },
    onConfigurationChanged(configuration: unknown) {
      if (!project) return;
      configurations.set(project, configuration);
      project.refreshDiagnostics();
    },
  };
}

export = init;
