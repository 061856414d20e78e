import type ts from "typescript";
import type { TypeScript } from "../../analysis/compiler/classic.js";
import { COMPILER_NAME, locationOf, startOfFile, type CompilerProblem, type Location } from "../project.js";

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

export function classicProblems(typescript: TypeScript, configPath: string, program: ts.Program): CompilerProblem[] {
  return typescript.getPreEmitDiagnostics(program).map((diagnostic) => toProblem(typescript, configPath, diagnostic));
}
