// The built analysis on TypeScript 6 in this process, for work that needs thousands of programs or a look inside.

import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import type * as Analysis from "../../src/analysis/session/analysis.js";
import type * as Session from "../../src/analysis/session/classic-session.js";
import type * as Oracle from "../../src/analysis/evaluator/oracle.js";
import type { Project } from "./project.js";

export function loadBuilt<Module>(project: Project, path: string) {
  return createRequire(project.path("package.json"))(join(project.modules, "secretally/dist/analysis", path)) as Module;
}

/** Gives a function that opens the project, with some files' text replaced. Unchanged files are parsed once. */
export function opener(project: Project) {
  const { contextFor } = loadBuilt<typeof Session>(project, "session/classic-session.js");
  const { installOracle } = loadBuilt<typeof Oracle>(project, "evaluator/oracle.js");
  const { analyseFile, filesToAnalyse } = loadBuilt<typeof Analysis>(project, "session/analysis.js");
  const config = ts.readJsonConfigFile(project.path("tsconfig.json"), (path) => ts.sys.readFile(path));
  const { options, fileNames } = ts.parseJsonSourceFileConfigFileContent(
    config,
    ts.sys,
    project.root,
    undefined,
    project.path("tsconfig.json"),
  );
  const disk = ts.createCompilerHost(options);
  const parsed = new Map<string, ts.SourceFile | undefined>();
  const resolutions = ts.createModuleResolutionCache(project.root, (name) => name, options);

  return (replaced: Record<string, string> = {}, rootNames = fileNames) => {
    const host: ts.CompilerHost = {
      ...disk,
      getModuleResolutionCache: () => resolutions,
      getSourceFile(fileName, target) {
        if (fileName in replaced) return ts.createSourceFile(fileName, replaced[fileName], target);
        if (!parsed.has(fileName)) parsed.set(fileName, disk.getSourceFile(fileName, target));
        return parsed.get(fileName);
      },
    };
    const program = ts.createProgram({ rootNames, options, host });
    installOracle(ts, program);
    const cx = contextFor(ts, program);
    const files = rootNames.flatMap((name) => program.getSourceFile(name) ?? []);
    /** What a host would report, from a fresh analysis. */
    const verdicts = (settings: { unfiltered: boolean }) => {
      const fresh = { ...cx, ...settings, caches: [] };
      return filesToAnalyse(fresh)
        .flatMap((file) => analyseFile(fresh, file).diagnostics)
        .map(({ file, start, message }) => `${file.fileName}:${start} ${message}`);
    };
    return { program, cx, files, verdicts, analyse: () => files.flatMap((file) => analyseFile(cx, file).diagnostics) };
  };
}
