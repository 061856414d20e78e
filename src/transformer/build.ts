import type ts from "typescript";
import type { TypeScript } from "../analysis/compiler/classic.js";

/** Members that TypeScript 5.5 to 6 have but do not declare. */
interface HostInternals {
  useSourceOfProjectReferenceRedirect?(): boolean;
  getBuildInfo?(fileName: string, configFilePath: string): unknown;
}

/** One program that the compiler is about to check and emit. */
export interface Build {
  readonly typescript: TypeScript;
  readonly program: ts.Program;
  readonly host: (ts.CompilerHost & HostInternals) | undefined;
  /** The builder is behind --incremental, -b and --watch; a language service behind editors, ts-loader and ts-jest. */
  readonly driver: "plain" | "builder" | "service";
  /** The file that carries errors in the plugin's options. An error without a file would hide all type errors. */
  readonly firstSource: ts.SourceFile | undefined;
  /** The projects that it references, directly or not. */
  readonly references: readonly ts.ResolvedProjectReference[];
}

export type Versioned = ts.SourceFile & { version?: string };

function referencesOf(program: ts.Program): ts.ResolvedProjectReference[] {
  const references = new Set(program.getResolvedProjectReferences());
  for (const reference of references) for (const inner of reference?.references ?? []) references.add(inner);
  return [...references].filter((reference) => reference !== undefined);
}

export function describeBuild(typescript: TypeScript, program: ts.Program, host: Build["host"]): Build {
  const roots = program.getRootFileNames().flatMap((fileName) => program.getSourceFile(fileName) ?? []);
  const firstSource: Versioned | undefined = roots.find((file) => !file.isDeclarationFile) ?? roots[0];
  const driver = firstSource?.version === undefined ? "plain" : "scriptSnapshot" in firstSource ? "service" : "builder";
  return { typescript, program, host, driver, firstSource, references: referencesOf(program) };
}
