import type { Location, Problem } from "../../workspace/project.js";
import { displayPath } from "../../workspace/tsconfig/read.js";

function placeOf({ path, line, column }: Location): object {
  return { file: displayPath(path), line, column };
}

export function formatJson(problems: readonly Problem[]): string {
  const rows = problems.map((problem) => {
    const { code, name, severity, message } = problem;
    const related = problem.related.map((part) => ({ ...placeOf(part), message: part.message }));
    return { ...placeOf(problem), code, name, severity, message, related };
  });
  return JSON.stringify(rows, undefined, 2);
}
