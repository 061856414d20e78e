// A plain build and a language service ask `getSemanticDiagnostics`. The builder asks `getBindAndCheckDiagnostics`,
// whose answers it keeps from build to build, and `getProgramDiagnostics`, whose answers it does not. Ours go with the
// latter, because a file's verdict can depend on files that it does not import.

import type ts from "typescript";
import type { Diagnostic } from "../analysis/findings/findings.js";
import type { Context } from "../analysis/program/context.js";
import { analyseFile, optionDiagnostics } from "../analysis/session/analysis.js";
import { remainingErrors, toTypeScript } from "../analysis/session/classic-session.js";
import type { Build } from "./build.js";
import { rebuildSkippedReferences } from "./skipped-references.js";

type Diagnose = (file: ts.SourceFile, token?: ts.CancellationToken) => readonly ts.Diagnostic[];

interface BuilderHooks {
  getBindAndCheckDiagnostics: Diagnose;
  getProgramDiagnostics: Diagnose;
}

function print({ typescript, program, driver }: Build, warning: ts.Diagnostic): void {
  const { sys } = typescript;
  const host = {
    getCurrentDirectory: () => sys.getCurrentDirectory(),
    getCanonicalFileName: (name: string) => name,
    getNewLine: () => sys.newLine,
  };
  const isPretty = program.getCompilerOptions().pretty ?? (sys.writeOutputIsTTY?.() && !process.env.NO_COLOR);
  const text = isPretty
    ? typescript.formatDiagnosticsWithColorAndContext([warning], host) + sys.newLine
    : typescript.formatDiagnostic(warning, host);
  // In tsserver, standard output is the protocol.
  if (driver === "service") process.stderr.write(text);
  else sys.write(text);
}

/** `isKnownClean` says that an earlier build found nothing in this very program. */
export function addDiagnostics(build: Build, analysis: () => Context, isKnownClean: boolean): void {
  const { typescript, firstSource } = build;
  const program = build.program as ts.Program & BuilderHooks;
  const { getBindAndCheckDiagnostics, getProgramDiagnostics } = program;
  const getSemanticDiagnostics = program.getSemanticDiagnostics.bind(program);
  const getGlobalDiagnostics = program.getGlobalDiagnostics.bind(program);

  const standing = (file: ts.SourceFile, errors: readonly ts.Diagnostic[]): readonly ts.Diagnostic[] =>
    errors.length ? remainingErrors(typescript, analyseFile(analysis(), file), errors) : errors;

  const answers = new Map<ts.SourceFile, ts.Diagnostic[]>();
  const ours = (file: ts.SourceFile): ts.Diagnostic[] => {
    let errors = answers.get(file);
    if (errors) return errors;
    const diagnostics: Diagnostic[] = [
      ...(file === firstSource ? optionDiagnostics(analysis(), file) : []),
      ...(isKnownClean ? [] : analyseFile(analysis(), file).diagnostics),
    ];
    answers.set(file, (errors = file === firstSource ? rebuildSkippedReferences(build) : []));
    for (const diagnostic of diagnostics) {
      // The compiler fails a build for any diagnostic at all, so warnings are printed past it.
      if (diagnostic.severity === "warning") print(build, toTypeScript(typescript, diagnostic));
      else errors.push(toTypeScript(typescript, diagnostic));
    }
    return errors;
  };

  program.getSemanticDiagnostics = (only, token) => {
    const files = only ? [only] : program.getSourceFiles();
    const errors = files.map((file) => getSemanticDiagnostics(file, token));
    return typescript.sortAndDeduplicateDiagnostics(
      files.flatMap((file, index) => [...standing(file, errors[index] ?? []), ...ours(file)]),
    );
  };
  program.getBindAndCheckDiagnostics = (file, token) => standing(file, getBindAndCheckDiagnostics(file, token));
  program.getProgramDiagnostics = (file) => [...getProgramDiagnostics(file), ...ours(file)];
  // With --noCheck the builder asks nothing about single files.
  if (build.driver === "builder" && program.getCompilerOptions().noCheck)
    program.getGlobalDiagnostics = (token) => [
      ...getGlobalDiagnostics(token),
      ...program.getSourceFiles().flatMap(ours),
    ];
}
