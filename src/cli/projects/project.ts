import type { FileReport } from "../../analysis/session/analysis.js";
import type { SourceFile } from "../../analysis/compiler/compiler.js";
import type { Context } from "../../analysis/program/context.js";
import type { CheckerError, Span } from "../../analysis/findings/findings.js";
import { locate } from "../../analysis/syntax/positions.js";
import { topicsOf } from "../../analysis/reach/reach.js";

/** Lines and columns count from 1. */
export interface Location {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A diagnostic of TypeScript's or of ours, free of any compiler. */
export interface Problem extends Location {
  readonly code: number;
  readonly name: string;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly related: readonly (Location & { readonly message: string })[];
}

export type CompilerProblem = Problem & Omit<CheckerError, "text">;

/** One tsconfig, opened in the project's own compiler. */
export interface Project {
  readonly configPath: string;
  readonly cx: Context;
  readonly canTransform: boolean;
  compilerProblems(): CompilerProblem[];
}

export const COMPILER_NAME = "typescript";

export function locationOf({ file, start, end }: Span): Location {
  const last = locate(file, end);
  return { path: file.fileName, ...locate(file, start), endLine: last.line, endColumn: last.column };
}

export function startOfFile(path: string): Location {
  return { path, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

/** The project's own files that can see the library. */
export function relevantFiles({ cx }: Project): SourceFile[] {
  const { compiler } = cx;
  return compiler
    .fileNames()
    .flatMap((name) => (topicsOf(cx, name) && compiler.isOwn(name) ? (compiler.sourceFile(name) ?? []) : []));
}

export function stillStands(problem: CompilerProblem, reports: readonly FileReport[] = []): boolean {
  return reports.every((report) => report.keeps({ ...problem, text: () => problem.message }));
}
