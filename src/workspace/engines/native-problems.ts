import type { api, Native } from "../../analysis/compiler/native.js";
import { COMPILER_NAME, startOfFile, type CompilerProblem, type Location } from "../project.js";

function flatten({ text, messageChain = [] }: api.Diagnostic, indent = "\n  "): string {
  return [text, ...messageChain.map((inner) => flatten(inner, `${indent}  `))].join(indent);
}

function toProblem({ sync }: Native, configPath: string, diagnostic: api.Diagnostic): CompilerProblem {
  const describe = (part: api.Diagnostic): Location & { message: string } => {
    const { fileName: path, startPosition: first, endPosition: last } = part;
    const location =
      path && first && last
        ? {
            path,
            line: first.line + 1,
            column: first.character + 1,
            endLine: last.line + 1,
            endColumn: last.character + 1,
          }
        : startOfFile(configPath);
    return { ...location, message: flatten(part) };
  };
  const { code, category, pos, end, relatedInformation = [] } = diagnostic;
  const severity = category === (sync.DiagnosticCategory.Error as number) ? "error" : "warning";
  return {
    ...describe(diagnostic),
    code,
    name: COMPILER_NAME,
    severity,
    start: pos,
    end,
    related: relatedInformation.map(describe),
  };
}

export function nativeProblems(native: Native, configPath: string, program: api.Program): CompilerProblem[] {
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getProgramDiagnostics(),
    ...program.getSyntacticDiagnostics(),
    ...program.getSemanticDiagnostics(),
    ...program.getGlobalDiagnostics(),
    ...((declaration ?? composite) ? program.getDeclarationDiagnostics() : []),
  ].map((diagnostic) => toProblem(native, configPath, diagnostic));
}
