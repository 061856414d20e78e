// The compiler sees a referenced project through its .d.ts files, which have no bodies. The analysis needs those, so
// it gets a second program that reads the source, as an editor's does.

import { dirname, resolve } from "node:path";
import type ts from "typescript";
import { installOracle } from "../analysis/evaluator/oracle.js";
import { libraryModuleOf } from "../analysis/program/library.js";
import { readBuildInfo } from "./build-info.js";
import type { Build } from "./build.js";

export function hasLibrary(program: ts.Program): boolean {
  return program.getSourceFiles().some((file) => libraryModuleOf(file.fileName, () => file));
}

/** A project can lend a secret without its declarations showing it. Its last build tells, if that is still current. */
function mayUseLibrary(build: Build, { commandLine: { options, fileNames } }: ts.ResolvedProjectReference): boolean {
  const { typescript } = build;
  const timeOf = (path: string): number | undefined => typescript.sys.getModifiedTime?.(path)?.getTime();
  const path = typescript.getTsBuildInfoEmitOutputFilePath(options);
  const info = readBuildInfo(build, options);
  const compiled = (info?.program ?? info)?.fileNames;
  const builtAt = path && timeOf(path);
  if (!compiled || !builtAt || fileNames.some((fileName) => (timeOf(fileName) ?? Infinity) > builtAt)) return true;
  return compiled.some((name) => {
    const fileName = resolve(dirname(path), name).replaceAll("\\", "/");
    return libraryModuleOf(fileName, () =>
      typescript.createSourceFile(fileName, typescript.sys.readFile(fileName) ?? "", typescript.ScriptTarget.Latest),
    );
  });
}

function createSourceProgram({ typescript, program, host, driver, references }: Build): ts.Program {
  const options = { ...program.getCompilerOptions(), disableSourceOfProjectReferenceRedirect: false };
  const disk = typescript.createCompilerHost(options);
  disk.jsDocParsingMode = typescript.JSDocParsingMode.ParseForTypeErrors;
  const commandLines = new Map(references.map(({ sourceFile, commandLine }) => [sourceFile.fileName, commandLine]));
  // Shared trees are parsed once, and our diagnostics then point into the compiler's own files.
  const shared = new Map(
    program
      .getSourceFiles()
      .flatMap((file) => ("redirectInfo" in file && file.redirectInfo ? [] : [[file.fileName, file]])),
  );
  const sourceHost: Build["host"] = {
    ...disk,
    useSourceOfProjectReferenceRedirect: () => true,
    getParsedCommandLine: (fileName) => commandLines.get(fileName),
    fileExists: (fileName) => shared.has(fileName) || disk.fileExists(fileName),
    getSourceFile: (fileName, how) =>
      shared.get(fileName) ??
      // Under --watch, the builder's host keeps what it has read, and watches it.
      (driver === "builder" ? host?.getSourceFile(fileName, how) : undefined) ??
      disk.getSourceFile(fileName, how),
  };
  // The patched `createProgram` would run the transformers again.
  const { originalCreateProgram = typescript.createProgram } = typescript as {
    originalCreateProgram?: typeof ts.createProgram;
  };
  const sources = originalCreateProgram({
    rootNames: program.getRootFileNames(),
    options,
    projectReferences: program.getProjectReferences() ?? [],
    host: sourceHost,
  });
  installOracle(typescript, sources);
  return sources;
}

/** The compiler's own program, unless that hides source that may matter. */
export function programToAnalyse(build: Build): ts.Program {
  const { program, host, references } = build;
  if (!references.length || host?.useSourceOfProjectReferenceRedirect?.()) return program;
  // A watcher must also see the edit that brings the first secret.
  const mayMatter =
    program.getCompilerOptions().watch === true ||
    hasLibrary(program) ||
    references.some((reference) => mayUseLibrary(build, reference));
  return mayMatter ? createSourceProgram(build) : program;
}
