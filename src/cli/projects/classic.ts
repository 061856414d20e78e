import { createRequire } from "node:module";
import { dirname } from "node:path";
import type ts from "typescript";
import { contextFor } from "../../analysis/session/classic-session.js";
import type { TypeScript } from "../../analysis/compiler/classic.js";
import { installOracle } from "../../analysis/evaluator/oracle.js";
import { CannotRun } from "../errors.js";
import type { Installed } from "../packages.js";
import { displayPath, type Config } from "../tsconfig/read.js";
import {
  COMPILER_NAME,
  locationOf,
  startOfFile,
  type CompilerProblem,
  type Location,
  type Project,
} from "./project.js";

function toProblem(typescript: TypeScript, configPath: string, diagnostic: ts.Diagnostic): CompilerProblem {
  const describe = ({
    file,
    start = 0,
    length = 0,
    messageText,
  }: ts.DiagnosticRelatedInformation): Location & { message: string } => ({
    ...(file ? locationOf({ file, start, end: start + length }) : startOfFile(configPath)),
    message: typescript.flattenDiagnosticMessageText(messageText, "\n"),
  });
  const { code, category, start = 0, length = 0, relatedInformation = [] } = diagnostic;
  const severity = category === typescript.DiagnosticCategory.Error ? "error" : "warning";
  return {
    ...describe(diagnostic),
    code,
    name: COMPILER_NAME,
    severity,
    start,
    end: start + length,
    related: relatedInformation.map(describe),
  };
}

function createProgram(typescript: TypeScript, configPath: string): ts.Program {
  const fail = (errors: readonly ts.Diagnostic[]): never => {
    const causes = errors.map(({ messageText }) => typescript.flattenDiagnosticMessageText(messageText, " "));
    throw new CannotRun(`${displayPath(configPath)} cannot be used: ${causes.join(" ")}`);
  };
  const parsed = typescript.getParsedCommandLineOfConfigFile(configPath, undefined, {
    ...typescript.sys,
    onUnRecoverableConfigFileDiagnostic: (error) => fail([error]),
  });
  if (!parsed || parsed.errors.length) return fail(parsed?.errors ?? []);
  const { options, fileNames: rootNames, projectReferences = [] } = parsed;
  // As in an editor, referenced projects are read from source, so that they need not have been built.
  const host = {
    ...typescript.createCompilerHost(options),
    useSourceOfProjectReferenceRedirect: () => true,
    jsDocParsingMode: typescript.JSDocParsingMode.ParseForTypeErrors,
  };
  // A compiler that ts-patch has changed would run the transformer as well.
  const create =
    (typescript as { originalCreateProgram?: TypeScript["createProgram"] }).originalCreateProgram ??
    typescript.createProgram;
  return create({ rootNames, options, projectReferences, host });
}

export function* classicProjects(installed: Installed, configs: readonly Config[]): Iterable<Project> {
  const typescript = createRequire(installed.manifestPath)(dirname(installed.manifestPath)) as TypeScript;
  for (const { path } of configs) {
    const program = createProgram(typescript, path);
    installOracle(typescript, program);
    const compilerProblems = (): CompilerProblem[] =>
      typescript.getPreEmitDiagnostics(program).map((diagnostic) => toProblem(typescript, path, diagnostic));
    yield { configPath: path, cx: contextFor(typescript, program), canTransform: true, compilerProblems };
  }
}
