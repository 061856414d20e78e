// A plain build asks `getSemanticDiagnostics`; the builder behind --incremental, -b and --watch asks
// `getBindAndCheckDiagnostics` and `getProgramDiagnostics`. Neither way calls the other, so each error shows once.

import type ts from "typescript";
import { analyseFile, optionDiagnostics } from "../analysis/session/analysis.js";
import { contextFor, remainingErrors, toTypeScript } from "../analysis/session/classic-session.js";
import type { TypeScript } from "../analysis/compiler/classic.js";

type Diagnose = (file: ts.SourceFile, token?: ts.CancellationToken) => readonly ts.Diagnostic[];

interface BuilderHooks {
  getBindAndCheckDiagnostics: Diagnose;
  getProgramDiagnostics: Diagnose;
  emitBuildInfo: (...args: unknown[]) => ts.EmitResult;
  getBuildInfo?: (() => object) | undefined;
}

/** The file that carries errors in the plugin's options. An error without a file would hide all type errors. */
export function firstSourceOf(program: ts.Program): ts.SourceFile | undefined {
  const roots = program.getRootFileNames().flatMap((fileName) => program.getSourceFile(fileName) ?? []);
  return roots.find((file) => !file.isDeclarationFile) ?? roots[0];
}

function print(typescript: TypeScript, program: ts.Program, warning: ts.Diagnostic): void {
  const { sys } = typescript;
  const host = {
    getCurrentDirectory: () => sys.getCurrentDirectory(),
    getCanonicalFileName: (name: string) => name,
    getNewLine: () => sys.newLine,
  };
  const isPretty = program.getCompilerOptions().pretty ?? (sys.writeOutputIsTTY?.() && !process.env.NO_COLOR);
  sys.write(
    isPretty
      ? typescript.formatDiagnosticsWithColorAndContext([warning], host) + sys.newLine
      : typescript.formatDiagnostic(warning, host),
  );
}

export function addDiagnostics(typescript: TypeScript, publicProgram: ts.Program): void {
  const program = publicProgram as ts.Program & BuilderHooks;
  const cx = contextFor(typescript, program);
  const firstSource = firstSourceOf(program);
  const { getBindAndCheckDiagnostics, getProgramDiagnostics, emitBuildInfo } = program;
  const getSemanticDiagnostics = program.getSemanticDiagnostics.bind(program);

  const withOurs = (file: ts.SourceFile, errors: readonly ts.Diagnostic[]): ts.Diagnostic[] => {
    const report = analyseFile(cx, file);
    const ours = [...(file === firstSource ? optionDiagnostics(cx, file) : []), ...report.diagnostics];
    const failures = ours
      .filter(({ severity }) => severity === "error")
      .map((error) => toTypeScript(typescript, error));
    return [...remainingErrors(typescript, report, errors), ...failures];
  };

  // The compiler fails a build for any diagnostic at all, so warnings are printed past it.
  const mayWarn = Object.values(cx.options.rules).includes("warning");
  const warned = new Set<object>();
  const warn = (file: ts.SourceFile): void => {
    for (const diagnostic of mayWarn ? analyseFile(cx, file).diagnostics : []) {
      if (diagnostic.severity !== "warning" || warned.has(diagnostic)) continue;
      warned.add(diagnostic);
      print(typescript, program, toTypeScript(typescript, diagnostic));
    }
  };

  program.getSemanticDiagnostics = (only, token) => {
    const files = only ? [only] : program.getSourceFiles();
    const errors = files.map((file) => getSemanticDiagnostics(file, token));
    files.forEach(warn);
    return typescript.sortAndDeduplicateDiagnostics(
      files.flatMap((file, index) => withOurs(file, errors[index] ?? [])),
    );
  };
  program.getBindAndCheckDiagnostics = (file, token) => withOurs(file, getBindAndCheckDiagnostics(file, token));
  program.getProgramDiagnostics = (file) => {
    warn(file);
    return getProgramDiagnostics(file);
  };
  program.emitBuildInfo = (...args) => {
    const { getBuildInfo } = program;
    // Without this mark, `-b` would skip the project next time, and its warnings with it.
    if (getBuildInfo && warned.size) program.getBuildInfo = () => ({ ...getBuildInfo(), errors: true });
    return emitBuildInfo(...args);
  };
}
