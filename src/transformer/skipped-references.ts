import type ts from "typescript";
import { findPluginEntry } from "../analysis/findings/options.js";
import { readBuildInfo } from "./build-info.js";
import type { Build } from "./build.js";

/** The compiler goes on remembering the build info that it first read. */
const rebuilt = new WeakSet<ts.ParsedCommandLine>();

function rebuild({ typescript }: Build, commandLine: ts.ParsedCommandLine): ts.Diagnostic[] {
  const { fileNames: rootNames, options, projectReferences = [] } = commandLine;
  rebuilt.add(commandLine);
  const builder = typescript.createIncrementalProgram({ rootNames, options, projectReferences });
  const errors = [...builder.getGlobalDiagnostics(), ...builder.getSemanticDiagnostics()];
  errors.push(...builder.emit().diagnostics);
  if (errors.length) rebuilt.delete(commandLine);
  return errors;
}

/** `-b` skips a referenced project that plain tsc has built, although we never saw it. This builds those again. */
export function rebuildSkippedReferences(build: Build): ts.Diagnostic[] {
  if (!build.program.getCompilerOptions().tscBuild) return [];
  return build.references.toReversed().flatMap(({ commandLine }) => {
    if (rebuilt.has(commandLine) || findPluginEntry(commandLine.options.plugins)?.transformProgram !== true) return [];
    const info = readBuildInfo(build, commandLine.options);
    return info && !info.secretally ? rebuild(build, commandLine) : [];
  });
}
