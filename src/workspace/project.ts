import { analyseFile, filesToAnalyse, report, type FileReport } from "../analysis/session/analysis.js";
import type { SourceFile } from "../analysis/compiler/compiler.js";
import type { Context } from "../analysis/program/context.js";
import type { CheckerError, Finding, Span } from "../analysis/findings/findings.js";
import { locate } from "../analysis/syntax/positions.js";
import { callsThatNeedTransformer } from "../analysis/rules/not-reifiable.js";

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

/** One tsconfig in the project's own compiler, as it was at one moment. */
export interface Project {
  readonly configPath: string;
  readonly cx: Context;
  readonly canTransform: boolean;
  /** The `plugins` option, where the compiler is one that ts-patch can give it to. */
  readonly plugins?: unknown;
  /** The workspace's packages that were read from source, though they resolve to built declarations. */
  readonly linkedPackages?: readonly string[];
  /** Where such a package is not followed. */
  readonly losses?: () => readonly Finding[];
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

export function relevantFiles({ cx, losses }: Project): SourceFile[] {
  return [...new Set([...filesToAnalyse(cx), ...(losses?.() ?? []).map(({ file }) => file)])];
}

/** A file's verdict, for a host that fills in `Reified` arguments. */
export function verdictsOn({ cx, losses }: Project, file: SourceFile): FileReport[] {
  const here = losses?.().filter((loss) => loss.file.fileName === file.fileName) ?? [];
  return [analyseFile(cx, file), ...(here.length ? [report(cx, here)] : [])];
}

/** A file's verdict, for a host that does not fill in `Reified` arguments itself. */
export function reportsOn(project: Project, file: SourceFile): FileReport[] {
  const { cx, canTransform } = project;
  return [...verdictsOn(project, file), ...(canTransform ? [] : [report(cx, callsThatNeedTransformer(cx, file))])];
}

export function stillStands(problem: CompilerProblem, reports: readonly FileReport[] = []): boolean {
  return reports.every((report) => report.keeps({ ...problem, text: () => problem.message }));
}
